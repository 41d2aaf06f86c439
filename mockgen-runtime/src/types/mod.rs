//! A method's signature as types, which lets each builder be written once and still be checked
//! against each method. It also holds the values that results are made from.

mod defaults;
mod descriptor;
mod form;
mod futures;
mod info;
mod names;
mod shape;
mod spelling;
mod variable;

pub use defaults::{ByDefault, LooseValue, MockObject, Siblings};
pub use descriptor::{Borrowing, Hiding, Plain, Pointer, Tested};
pub use form::{
    AsIs, AtStatic, Awaited, FromClosure, FromValue, Gives, Immediate, Invariant, Keeps, Lending,
    Lent, Named, Nested, NeverReady, OnlyErr, OnlyOk, Owned, Owns, Wants, WholeResult,
};
pub(crate) use futures::{for_each_boxed_future, polling};
pub(crate) use info::DefaultKind;
pub use info::{
    Arranger, ContextCount, Erasable, Forwarding, History, InPlace, LentDefault, MethodInfo,
    MethodRef, MockInfo, Output, Param, ResultInfo,
};
pub use names::{short_type_name, turbofish};
pub use shape::{
    Access, Cloned, InOk, InOption, InResult, InVec, Lends, Mut, MutDyn, Ownable, OwnedForm, Ref,
    RefDyn,
};
pub use spelling::{At, LentAt, LentSpelling, Of, Spelling, StaticOf};
pub use variable::{Borrow, Loans, Refusal, Variable};
