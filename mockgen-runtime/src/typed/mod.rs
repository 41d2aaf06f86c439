//! A method's signature as types. None of this runs: it lets the builders be written once and
//! still check a closure against each method.

mod arity;
mod form;
mod loose;
mod probe;
mod refusals;
mod shape;
mod signature;
mod view;

pub(crate) use arity::for_each_arity;
pub use arity::sugar::*;
pub use arity::{arities, Arity, CallMut, CallOnce, CallShared};
pub use form::{
    Deferred, Defers, Invariant, Keeps, KeepsOk, Later, Lent, Named, Nested, Now, Owned, Replies,
    Values,
};
pub use loose::{ByDefault, LooseValue};
pub use probe::{ArgProbe, DefaultProbe, HasConfinedCopy, LacksDefault, LacksTrait, LentProbe};
pub use refusals::{
    AmbiguousName, Guess, TooManyArguments, UnboxableReturn, UnknownAssociatedType, Unset,
};
pub use shape::{
    Access, Cloned, Fits, InOk, InOption, InResult, InVec, Lendable, Mut, MutDyn, Ref, RefDyn,
    Shape,
};
pub use signature::{
    Answerable, At, Covariant, Free, Invariance, Is, Linked, Method, Of, Sig, Signature, Static,
    Takes, Value, Views,
};
pub use view::{Borrowing, Hiding, Plain, Tests};
