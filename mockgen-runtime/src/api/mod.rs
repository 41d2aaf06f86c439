//! What users hold.

mod builder;
mod captured;
mod control;
mod entries;
mod fixture;
mod matching;
mod mock;
mod order;
mod predicates;
mod property;
mod question;
mod received;

pub use builder::Expectation;
pub use captured::{Captured, Reached};
pub use control::Control;
pub(crate) use control::{checkpoint_state, Ending};
pub use entries::{passes, typed_like, Entries, HasOtherItems, Own, OwnAsItIs, Pair};
pub use fixture::{Constructor, Fixture, Inject, Injectable, Makers, Pointers};
pub use matching::{matching, matching_as, Matching};
pub use mock::{checkpoint, control, loose, new, partial, share, Generated, InUse, Mock, NewMock};
pub use order::in_order;
pub use property::Property;
pub use received::Received;
pub(crate) use received::Viewer;

pub(crate) mod bounds {
    pub use super::builder::{
        Answerable, AnsweredBy, AnsweredLaterBy, Answers, AnyOwner, Asynchronous, BorrowsAs,
        ByInto, Constant, ConstantOf, Deferrable, ErrConstant, ErrOf, Given, OkConstant, OkOf,
        RuleFor, Settable, Storable, Valued, Variable, ViewedBy,
    };
    pub use super::entries::{
        ArgumentLeft, ComparableWith, Entries, GivenArgs, Incomparable, NoArgumentLeft,
    };
    pub use super::order::Questions;
    pub use super::predicates::{Matchable, PredicateFor};
    pub use super::received::AskedBy;
}
