//! The typed face of an expectation. Each builder checks its argument, erases it, and makes one
//! edit to the draft.

mod answers;
mod counts;
mod lending;
mod matchers;
mod values;

use crate::engine::Draft;
use crate::typed::{Free, Invariance};
use std::fmt;
use std::marker::PhantomData;

/// One expectation, as `expect_<method>()` returns it.
///
/// To name the type for a method, use its alias: `MockDepot_methods::ship::Expectation`. The
/// parameters are the method, its number of arguments, and how it returns; none is for users.
///
/// In the bounds below, `Takes<F, R>` reads "`F` takes the method's arguments and returns `R`",
/// and `Views<F, R>` the same with a reference to each argument. `R`, `Out` and `Value` are the
/// method's return type, or its owned form where the mock lends a reference.
#[repr(transparent)]
pub struct Expectation<M, N, C, Tier = Shareable> {
    draft: Draft,
    types: Invariance<(M, N, C, Tier)>,
}

/// `return_const` converts a clone of its value for each call.
pub struct Converted<Link>(PhantomData<Link>);
/// `return_const` keeps its value in the mock and lends it.
pub struct Kept<Link>(PhantomData<Link>);

/// The link is part of the builder's type, not of the signature, so that the compiler knows at
/// once which `Takes` impl applies. Any later, and a closure's types are inferred without it.
pub trait Style {
    type Link;
}

impl<Link> Style for Converted<Link> {
    type Link = Link;
}

impl<Link> Style for Kept<Link> {
    type Link = Link;
}

/// The builder of a method with `N` arguments whose result owns its data.
pub type Converting<M, N, Link = Free> = Expectation<M, N, Converted<Link>>;
/// The builder of a method with `N` arguments whose result borrows from the mock.
pub type Keeping<M, N, Link = Free> = Expectation<M, N, Kept<Link>>;

// How freely a kept value may cross threads. `return_var` is tried on each in turn: see `lending`.
pub struct Shareable;
pub struct Movable;
pub struct Unmovable;
pub struct ShareableOk;
pub struct UnmovableOk;
pub struct Unlendable;

impl<M, N, C> Expectation<M, N, C> {
    pub(crate) fn new(draft: Draft) -> Self {
        Self { draft, types: PhantomData }
    }
}

impl<M, N, C> fmt::Debug for Expectation<M, N, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Expectation").field(&self.draft.label()).finish()
    }
}

impl<M, N, C> std::panic::UnwindSafe for Expectation<M, N, C> {}
impl<M, N, C> std::panic::RefUnwindSafe for Expectation<M, N, C> {}
