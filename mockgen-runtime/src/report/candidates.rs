//! Why each expectation did not answer a call.

use super::diff::diff;
use super::text::{origin, Report};
use super::values::on_one_line;
use crate::engine::{Failure, Mismatch, NearMiss, Reason, Rejection, UsedUp};

const ROOM_IN_LINES: usize = 20;

pub(super) fn append(report: &mut Report, failure: &Failure) {
    let mut shown: Vec<String> = Vec::new();
    for candidate in &failure.near_misses {
        if shown.iter().map(|text| text.lines().count()).sum::<usize>() < ROOM_IN_LINES {
            shown.push(explain(candidate));
        }
    }
    if !shown.is_empty() {
        report.paragraph(shown.join("\n"));
    }
    if failure.stub_count > shown.len() {
        let hidden = failure.stub_count - shown.len();
        report.line(format_args!("… and {hidden} more, no nearer (cut)"));
    }
}

fn explain(candidate: &NearMiss) -> String {
    let reason = match &candidate.reason {
        Reason::UsedUp(how) => format!("matches, but {}", used_up(how)),
        Reason::ComesLater => String::from("matches, but comes later in the queue"),
        Reason::FunctionRejects => {
            String::from("rejects the call: its `withf` closure returned false")
        }
        Reason::Rejects(all) => rejections("rejects", all),
    };
    format!("{} {reason}", origin(&candidate.origin))
}

fn used_up(how: &UsedUp) -> String {
    match how {
        UsedUp::Never => String::from("is marked `never()`"),
        UsedUp::ZeroTimes => String::from("its `times` allows no call"),
        UsedUp::Once { .. } => String::from("is used up (`return_once` has answered)"),
        UsedUp::Each { calls } => {
            format!("is used up (`return_each` has run out after {calls} calls)")
        }
        UsedUp::Count { calls } => format!("is used up ({calls} of {calls} calls)"),
        UsedUp::Passed(later) => format!(
            "is out of order: its sequence has moved on to {} at {}",
            later.method.path(),
            origin(&later.origin)
        ),
    }
}

/// One part for each argument, which starts with `verb` and its name.
pub(super) fn rejections(verb: &str, all: &[Rejection]) -> String {
    let one = |Rejection { param, mismatch }: &Rejection| {
        let lines = match mismatch {
            Mismatch::Unequal { expected, actual } => diff(expected, actual, *param),
            Mismatch::Unsatisfied { wanted, actual, explanation } => {
                let [wanted, actual] = [wanted, actual].map(|text| on_one_line(text, *param));
                format!("wanted {wanted}\ngot    {actual}\n{explanation}")
            }
        };
        format!("{verb} `{}`:\n    {}", param.name, lines.trim_end().replace('\n', "\n    "))
    };
    all.iter().map(one).collect::<Vec<_>>().join("\n  and ")
}
