//! Whether a call of a `#[mockable]` function goes to a context, or runs the function's own body.

use super::own_mock;
use super::registry::{Claim, REGISTRY};
use crate::engine::{is_formatting, lock, InProgress, MockState, Scope};
use crate::erased::{CallKey, Identity};
use crate::glue::handle::{Handle, Untyped};
use crate::info::MethodRef;
use std::sync::Arc;

/// A call that a context takes. While this lives, further calls of the function on this thread run
/// its real body.
pub struct Intercepted {
    pub untyped: Untyped,
    _in_progress: InProgress,
}

/// `None` if the body should run.
pub fn intercept<Arguments, Views, Link, Form>(
    method: MethodRef,
    key: CallKey<Arguments, Views, Link, Form>,
) -> Option<Intercepted> {
    intercept_untyped(method, key.identity())
}

fn intercept_untyped(method: MethodRef, identity: &Identity) -> Option<Intercepted> {
    let _in_progress = InProgress::start(method).filter(|_| !is_formatting())?;
    let mock = own_mock(method).or_else(|| mock_for_all_threads(method))?;
    let is_expected = mock.has_expectations_for(method.index, identity);
    is_expected.then(|| Intercepted { untyped: Handle::on_context(mock).untyped, _in_progress })
}

/// The context that serves all threads. It does not serve another verified test, which expects the
/// real function.
fn mock_for_all_threads(method: MethodRef) -> Option<Arc<MockState>> {
    let is_for_all = |claim: &&Claim| claim.method == method && claim.opened_by.is_some();
    let mock =
        lock(&REGISTRY).claims.iter().rfind(is_for_all).map(|claim| Arc::clone(&claim.mock))?;
    Scope::of_this_test().is_none_or(|test| mock.belongs_to(&test)).then_some(mock)
}
