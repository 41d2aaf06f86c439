//! A method's signature as types. This lets each builder be written once, and still be checked
//! against each method. Nothing here holds any state.

mod defaults;
mod descriptor;
mod form;
mod futures;
mod shape;
mod spelling;

pub use defaults::{ByDefault, LooseValue, MockObject};
pub use descriptor::{Borrowing, Hiding, Plain, Pointer, Tested};
pub use form::{
    AsIs, AtStatic, Awaited, FromClosure, FromValue, Gives, Immediate, Invariant, Keeps, Lending,
    Lent, Named, Nested, NeverReady, OnlyErr, OnlyOk, Owned, Owns, Wants, WholeResult,
};
pub(crate) use futures::{for_each_boxed_future, polling};
pub use shape::{
    Cloned, InOk, InOption, InResult, InVec, Lends, Mut, MutDyn, Ownable, OwnedForm, Ref, RefDyn,
};
pub use spelling::{At, LentAt, LentSpelling, Of, Spelling, StaticOf};
