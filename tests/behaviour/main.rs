//! Who answers a call, what can be asked afterwards, and how a test fails.

mod advice;
mod after_the_fact;
mod answers_over_time;
mod auto_traits;
mod callbacks;
mod combinations;
mod contexts;
mod failure_reports;
mod fixtures;
mod loans;
mod long_loops;
mod loose_and_partial;
mod no_false_pass_no_hang;
mod overriding;
mod reference_model;
mod report_snapshots;
mod soundness;
mod spies;
mod stored_closures;
mod timing;
mod under_strain;
mod unfinished_expectations;
mod unwinding;
mod waiting;

/// The report that `test` fails with.
#[track_caller]
fn failure(test: impl FnOnce()) -> String {
    let payload =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(test)).expect_err("it should fail");
    *payload.downcast().expect("the payload is a String")
}
mod wrong_glue;
