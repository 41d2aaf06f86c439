//! The runtime behind mockgen's mocks. Depend on `mockgen`, which re-exports what is meant for
//! users; nothing here is a stable API of its own.
//!
//! Each layer imports only from those after it: `glue`, `api`, `report`, `engine`, `types`, `info`,
//! `loans`, `erased`. `docs/architecture.md` says what each does, and defines the words used here.

#![doc(html_root_url = "https://docs.rs/mockgen-runtime/0.1.0")]

mod api;
mod report;

// What these make public is for generated code only, through `__private`.
#[allow(missing_docs)]
mod engine;
#[allow(missing_docs, unsafe_code)]
mod erased;
#[allow(missing_docs)]
mod glue;
#[allow(missing_docs)]
mod info;
#[allow(missing_docs)]
mod loans;
#[allow(missing_docs)]
mod types;

pub use engine::{Sequence, TimesRange};
pub use predicates::boolean::PredicateBooleanExt;
pub use predicates::prelude::{
    predicate, Predicate, PredicateBoxExt, PredicateFileContentExt, PredicateStrExt,
};

/// The types that mockgen adds to mockall's, and the generated conveniences as free functions.
///
/// The functions reach a mock whose own methods have taken the names `new`, `loose`, `partial`,
/// `share`, `control` or `checkpoint`.
pub mod doubles {
    pub use crate::api::{
        checkpoint, control, in_order, loose, new, partial, share, Captured, Constructor, Control,
        Expectation, Fixture, Matching, Mock, Property, Reached, Received,
    };
    pub use crate::glue::{Context, Entered};

    /// What the builders' bounds mean. All this is implemented for you, and is here only because
    /// signatures and compile errors name it.
    pub mod bounds {
        pub use crate::api::bounds::*;
        pub use crate::erased::{
            Args, Calls, Concurrent, Confined, Method, Once, Repeated, Sendable, Unlinked,
        };
        pub use crate::glue::supertraits;
        pub use crate::types::{ByDefault, LooseValue};
    }
}

#[doc(hidden)]
pub mod __private {
    pub use crate::api::{
        matching, matching_as, passes, typed_like, Control, Entries, Expectation, Generated,
        HasOtherItems, InUse, Inject, Injectable, Makers, NewMock, Own, OwnAsItIs, Pair, Pointers,
        Received,
    };
    pub use crate::engine::{Argument, Mode, Survivors};
    pub use crate::erased::{
        sugar, Args, Bounded, ByReference, ByValue, Declared, Generic, Invariance, Is, Keys,
        Linked, MethodOf, ResultOf, Sig, Static, StaticCall, StaticInstance, Takes, Unbounded,
        Unlinked,
    };
    pub use crate::glue::*;
    pub use crate::info::{
        Arranger, ContextCount, Erasable, Forwarding, History, InPlace, MethodInfo, MockInfo,
        Output,
    };
    pub use crate::report::raise;
    pub use crate::types::{
        Awaited, Borrowing, Cloned, Hiding, Immediate, InOption, InResult, InVec, Invariant, Lent,
        Mut, MutDyn, Named, Nested, Of, Owned, Plain, Ref, RefDyn, StaticOf, Tested,
    };
    pub use crate::{
        __capturing as capturing, __linked as linked, __one_item as one_item,
        __signature as signature,
    };

    /// What generated code imports: this module as `__mockgen`, and the traits behind the probes.
    pub mod prelude {
        pub use crate::__private as __mockgen;
        pub use crate::glue::{
            ConfinedCopy as _, ConfinedDefault as _, LacksCopy as _, LacksDebug as _,
            LacksDefault as _, LacksLentDefault as _, LacksPending as _, SendableDefault as _,
        };
    }

    // Generated code names std through here, so it needs no prelude and no `extern crate std`.
    pub use std::{
        self,
        boxed::Box,
        marker::{PhantomData, Send, Sized, Sync},
        ops::FnOnce,
        option::Option::{self, None, Some},
        pin::Pin,
        vec::Vec,
    };
}
