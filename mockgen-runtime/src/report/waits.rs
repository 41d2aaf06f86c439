//! The reports for a test that waited in vain.

use super::remembered;
use super::text::{place, Report};
use crate::engine::Remembered;
use crate::info::MethodRef;
use std::panic::Location;
use std::time::Duration;

/// Why a wait for captured calls ended without them.
#[derive(Clone, Copy)]
pub(crate) enum GaveUp {
    /// The test's own limit was reached.
    TimedOut(Duration),
    /// A wrong call came, and nothing more for this long.
    AfterWrongCall(Duration),
    ExpectationGone,
}

pub(crate) fn given_up(
    expectation: &str,
    why: GaveUp,
    wanted: usize,
    captured: usize,
    wrong_call: Option<Remembered>,
) -> String {
    let ending = match why {
        GaveUp::TimedOut(limit) => format!("timed out after {limit:?}"),
        GaveUp::AfterWrongCall(_) | GaveUp::ExpectationGone => String::from("gave up"),
    };
    let mut report = Report::new(format!(
        "{expectation}: {ending} waiting for {wanted} call(s); {captured} captured"
    ));
    match why {
        GaveUp::TimedOut(_) => &mut report,
        GaveUp::AfterWrongCall(limit) => report.line(format_args!(
            "they had not come {limit:?} after a wrong call; to wait longer, set MOCKGEN_WAIT_SECS"
        )),
        GaveUp::ExpectationGone => report
            .line("no more can come, since the mock has been dropped or the expectation removed"),
    };
    if let Some(wrong_call) = wrong_call {
        report.paragraph("this wrong call may be the cause:").line(remembered(&wrong_call));
    }
    report.finish()
}

/// For a test whose turn at `for_all_threads()` never came.
pub(crate) fn no_turn(method: MethodRef, rival: &Location<'_>, limit: Duration) -> String {
    let mut report =
        Report::new(format!("{}: `for_all_threads()` gave up after {limit:?}", method.path()));
    report.line(format_args!(
        "only one thread at a time may have such contexts, and another still has the one from {};\n\
         drop that one first, or set MOCKGEN_WAIT_SECS to wait longer",
        place(rival)
    ));
    report.finish()
}
