//! What `#[verified]` puts around a function's body.

use super::statics;
use crate::engine::{Scope, Verdict};
use crate::report::{self, Occasion};
use std::future::{poll_fn, Future};
use std::pin::pin;
use std::sync::Arc;

/// What the body returned. Method lookup prefers `has_failed` here to the trait's.
pub struct Outcome<'a, T>(pub &'a T);

impl<T, E> Outcome<'_, Result<T, E>> {
    pub fn has_failed(self) -> bool {
        self.0.is_err()
    }
}

pub trait IsNoError: Sized {
    fn has_failed(self) -> bool {
        false
    }
}

impl<T> IsNoError for Outcome<'_, T> {}

/// Ends the scope, also when the body panics or its future is dropped.
struct Running(Arc<Scope>);

impl Running {
    /// `raise` panics from the user's file.
    fn finish(self, is_error: bool, raise: fn(String) -> !) {
        let (verdict, alive) = self.0.close();
        statics::retire(&alive);
        let _removed: Vec<_> = alive.iter().map(|mock| mock.remove_expectations()).collect();
        if is_error || std::thread::panicking() {
            return explain_failure(verdict);
        }
        if let Err(report) = report::verdict(&verdict, Occasion::Asked) {
            raise(report);
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let (verdict, alive) = self.0.close();
        statics::retire(&alive);
        alive.iter().for_each(|mock| drop(mock.remove_expectations()));
        if !std::thread::panicking() {
            explain_failure(verdict);
        }
    }
}

/// The body's own failure is the result, but a swallowed one may be its cause.
fn explain_failure(verdict: Verdict) {
    for failure in verdict.failures.iter().take(3) {
        eprintln!("a mock failed before this:\n{}", report::remembered(failure));
    }
}

pub fn verified<T>(
    body: impl FnOnce() -> T,
    is_error: fn(&T) -> bool,
    raise: fn(String) -> !,
) -> T {
    let running = Running(Scope::open());
    let result = body();
    running.finish(is_error(&result), raise);
    result
}

pub async fn verified_async<T>(
    body: impl Future<Output = T>,
    is_error: fn(&T) -> bool,
    raise: fn(String) -> !,
) -> T {
    let running = Running(Scope::open());
    let result = {
        let mut body = pin!(body);
        poll_fn(|cx| {
            // The task may have moved, and another verified function may have run meanwhile.
            running.0.enter();
            body.as_mut().poll(cx)
        })
        .await
    };
    running.finish(is_error(&result), raise);
    result
}
