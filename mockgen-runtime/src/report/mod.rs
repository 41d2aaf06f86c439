//! Puts failures into words. First lines are mockall's wherever it has the same failure.

mod advice;
mod calls;
mod candidates;
mod diff;
mod failed_call;
mod misuse;
mod text;
mod unused;
mod values;
mod verdict;
mod waits;

pub(crate) use calls::{unaccounted_calls, with_calls, MOST_LISTED};
pub(crate) use failed_call::{endless_unwinding, failed_call, summary};
pub(crate) use misuse::{misuse, moved_future, unanswerable, Unanswerable};
pub(crate) use text::{origin, place};
pub(crate) use unused::unused;
pub(crate) use verdict::{remembered, verdict, Occasion};
pub(crate) use waits::{given_up, no_turn, GaveUp};

use std::io::Write;

/// Panics with a `String` payload.
#[track_caller]
pub fn raise(report: String) -> ! {
    if std::thread::panicking() {
        // This panic may abort the process, and output captured by the test harness dies with it.
        print(&report);
    }
    std::panic::panic_any(report)
}

/// Writes past the test harness's capture.
pub(crate) fn print(report: &str) {
    let _ = writeln!(std::io::stderr(), "{report}");
}
