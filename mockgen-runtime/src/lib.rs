//! The engine behind mockgen's mocks. Depend on `mockgen`,
//! which re-exports what is meant for users; nothing here is a stable API of its own.

mod builder;
mod captured;
mod context;
mod control;
mod fixture;
mod lists;
mod matching;
mod mock;
mod property;
mod received;
mod report;
mod sequence;
mod thread;
mod times;

// What these make public is for generated code only, through `__private`.
#[allow(missing_docs)]
mod engine;
#[allow(missing_docs, unsafe_code)]
mod erased;
#[allow(missing_docs)]
mod handle;
#[allow(missing_docs)]
mod info;
#[allow(missing_docs)]
mod methods;
#[allow(missing_docs)]
mod stand_ins;
#[allow(missing_docs)]
mod typed;

pub use predicates::boolean::PredicateBooleanExt;
pub use predicates::prelude::{
    predicate, Predicate, PredicateBoxExt, PredicateFileContentExt, PredicateStrExt,
};
pub use sequence::Sequence;
pub use times::TimesRange;

/// The types that mockgen adds to mockall's, and the generated conveniences as free functions.
///
/// The functions reach a mock whose own methods have taken the names `new`, `loose`, `partial`,
/// `share`, `control` or `checkpoint`.
pub mod doubles {
    pub use crate::builder::Expectation;
    pub use crate::captured::{Captured, Reached};
    pub use crate::context::{Context, Entered};
    pub use crate::control::Control;
    pub use crate::fixture::{Constructor, Fixture};
    pub use crate::matching::Matching;
    pub use crate::mock::{checkpoint, control, loose, new, partial, share, Mock};
    pub use crate::property::Property;
    pub use crate::received::Received;
}

#[doc(hidden)]
pub mod __private {
    pub use crate::builder::{Converting, Keeping};
    pub use crate::context::{checkpoint_statics, static_mock, Context};
    pub use crate::control::Control;
    pub use crate::engine::Mode;
    pub use crate::erased::{Call, Polled};
    pub use crate::fixture::{Inject, Injectable};
    pub use crate::handle::Handle;
    pub use crate::info::Instance;
    pub use crate::matching::{matching, matching_as};
    pub use crate::methods::Methods;
    pub use crate::mock::{Mock, Source};
    pub use crate::received::Received;
    pub use crate::stand_ins::{into_arc, only_into, Anything, Either, ErasedRef};
    pub use crate::typed::*;

    /// What is written for nearly every method, under names of one token: the time that the macro
    /// and the compiler take goes by the token.
    pub mod brief {
        pub use crate::erased::{
            default_of as __default_of, expect as __expect, Arg::Shown as __Shown, UNIT as __UNIT,
        };
        pub use crate::typed::{
            ArgProbe as __ArgProbe, DefaultProbe as __DefaultProbe, HasConfinedCopy as _,
            Hiding as __Hiding, Is as __Is, LacksDefault as _, LacksTrait as _, Method as __Method,
            Plain as __Plain, Sig as __Sig, Takes as __Takes, Views as __Views,
        };
        pub use std::ops::FnOnce as __FnOnce;
    }

    // Generated code names std through here, so it needs no prelude and no `extern crate std`.
    pub use std::{
        self,
        any::type_name,
        boxed::Box,
        marker::{PhantomData, Send, Sized, Sync},
        ops::FnOnce,
        option::Option::{self, None, Some},
        pin::Pin,
        vec::Vec,
    };
}
