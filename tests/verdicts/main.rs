//! No wrong test passes, wherever its mocks have gone.
//!
//! No two tests share a static method, since a thread without a context sees those of every test.

mod at_drop;
mod no_history;
mod static_contexts;
mod verified;

/// The report that `test` fails with.
#[track_caller]
fn failure(test: impl FnOnce() + std::panic::UnwindSafe) -> String {
    *std::panic::catch_unwind(test).expect_err("it should fail").downcast().expect("a String")
}
