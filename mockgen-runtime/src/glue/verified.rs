//! What `#[verified]` puts around a function's body.

use super::statics;
use crate::engine::{MockState, Scope, Survivors, Verdict};
use crate::report::{self, Occasion};
use std::future::{poll_fn, Future};
use std::pin::Pin;
use std::sync::Arc;

/// Asks whether the body returned an `Err`. For a `Result`, method lookup finds the inherent
/// `has_failed`. For any other type, it finds that of [`IsNoError`].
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

/// One run of a verified function. It also ends if the body panics, or its future is dropped.
pub struct Verifier {
    scope: Arc<Scope>,
    survivors: Survivors,
}

impl Verifier {
    pub fn start(survivors: Survivors) -> Self {
        Self { scope: Scope::open(), survivors }
    }

    pub fn run<T>(
        self,
        body: impl FnOnce() -> T,
        is_error: fn(&T) -> bool,
        raise: fn(String) -> !,
    ) -> T {
        self.finish(body(), is_error, raise)
    }

    /// The caller pins the body. If it were moved in here, its future would be stored twice.
    pub async fn drive<T>(&self, mut body: Pin<&mut impl Future<Output = T>>) -> T {
        poll_fn(|cx| {
            // The task may have moved, and another verified function may have run meanwhile.
            self.scope.enter();
            let progress = body.as_mut().poll(cx);
            if progress.is_pending() {
                self.scope.suspend();
            }
            progress
        })
        .await
    }

    /// `raise` panics from the user's file.
    pub fn finish<T>(self, result: T, is_error: fn(&T) -> bool, raise: fn(String) -> !) -> T {
        self.judge(is_error(&result), raise);
        result
    }

    fn judge(&self, is_error: bool, raise: fn(String) -> !) {
        // If this holds the last reference to a mock, that is dropped during the panic, and so adds
        // no failure of its own.
        let (verdict, _alive) = self.close();
        if is_error || std::thread::panicking() {
            explain_failure(&verdict);
        } else if let Err(report) = report::verdict(&verdict, Occasion::Asked) {
            raise(report);
        }
    }

    fn close(&self) -> (Verdict, Vec<Arc<MockState>>) {
        let (verdict, alive) = self.scope.close(self.survivors);
        if self.survivors == Survivors::BelongToTheTest {
            statics::retire(&alive);
        }
        (verdict, alive)
    }
}

impl Drop for Verifier {
    fn drop(&mut self) {
        if self.scope.is_open() {
            let (verdict, _alive) = self.close();
            if !std::thread::panicking() {
                explain_failure(&verdict);
            }
        }
    }
}

/// Prints the wrong calls that were swallowed. The body's own failure stays the test's result, but
/// one of them may be its cause.
fn explain_failure(verdict: &Verdict) {
    for failure in verdict.failures.iter().take(3) {
        eprintln!("a mock failed before this:\n{}", report::remembered(failure));
    }
}
