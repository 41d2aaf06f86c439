//! The engine behind mockgen's mocks. Depend on `mockgen`,
//! which re-exports what is meant for users; nothing here is a stable API of its own.

mod builder;
mod captured;
mod context;
mod control;
mod fixture;
mod matching;
mod mock;
mod order;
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
    pub use crate::erased::{Arg, Maker, Polled, Real};
    pub use crate::fixture::{Inject, Injectable};
    pub use crate::handle::Handle;
    pub use crate::info::{Arranger, Fallback, Instance, MethodInfo, Origin, Output};
    pub use crate::matching::{matching, matching_as};
    pub use crate::mock::Mock;
    pub use crate::received::Received;
    pub use crate::stand_ins::{into_arc, only_into, Anything, Either, ErasedRef};
    pub use crate::typed::*;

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
