//! Making rustc check that a method's result is a valid type when its lifetimes are `'static`.
//!
//! An answer is stored before the calls are made, so it is typed as the result with `'static` for
//! the call's lifetimes. For `-> Option<&T>` that is `Option<&'static T>`, which is a valid type
//! only if `T: 'static`. Any code that names such a type may assume that bound. If the bound were
//! false, the code could keep a short-lived `T` for ever.
//!
//! rustc does not check an associated type for this, but it does check each type parameter that it
//! infers for a call. So every builder that sets an answer has the result as such a parameter.
//! Neither item here can be named outside this crate. Otherwise a generic helper could fill the
//! parameter with an associated type, and so skip the check.
//!
//! rustc has a known gap here: it does not check a parameter that it infers for a struct literal. A
//! `Drop` impl can carry a false bound through that gap, with or without mockgen.

use crate::erased::{Invariance, Method};
use crate::types::AtStatic;

/// The builders that take a value are in an `impl` with the bound `M: Returns<Result = R>`. That
/// makes `R` a parameter which rustc infers.
pub trait Returns {
    type Result;
}

impl<M: Method<Form: AtStatic>> Returns for M {
    type Result = <M::Form as AtStatic>::Result;
}

/// The builders that take a closure infer a parameter for its arguments anyway. This adds the
/// result to that parameter.
pub struct Inferred<Arguments, Result>(Invariance<(Arguments, Result)>);
