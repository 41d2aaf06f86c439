//! Who answers a call, what can be asked afterwards, and how a test fails.

mod answers;
mod contexts;
mod fallbacks;
mod fixtures;
mod in_place;
mod limits;
mod matching;
mod questions;
mod reference_model;
mod reports;
mod soundness;
mod threads;
mod verdicts;

/// The report that `test` fails with.
#[track_caller]
fn failure(test: impl FnOnce()) -> String {
    let payload =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(test)).expect_err("it should fail");
    *payload.downcast().expect("the payload is a String")
}
