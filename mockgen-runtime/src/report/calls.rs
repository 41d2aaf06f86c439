//! Lists of calls.

use super::candidates::rejections;
use super::text::Report;
use crate::engine::{CallList, Rejection};

/// How many calls a report lists.
pub(crate) const MOST_LISTED: usize = 8;

pub(super) fn lines(list: &CallList) -> String {
    let mut lines = Vec::new();
    if list.skipped > 0 {
        lines.push(format!("  … {} before these (cut)", list.skipped));
    }
    for (method, arguments) in &list.calls {
        lines.push(format!("  {}({})", method.info().name, arguments));
    }
    if list.unrecorded > 0 {
        lines.push(format!("  … and {} more, whose arguments were not kept", list.unrecorded));
    }
    lines.join("\n")
}

pub(super) fn append(report: &mut Report, title: &str, list: &CallList) {
    if !list.calls.is_empty() {
        report.paragraph(title).line(lines(list));
    }
}

pub(crate) fn unaccounted_calls(mock: &str, count: usize, list: &CallList) -> String {
    let mut report =
        Report::new(format!("{mock}: {count} call(s) that the test did not ask about"));
    append(&mut report, "unexpected calls:", list);
    report.paragraph(
        "expect each with `expect_*`, or assert on it with `received_*` (option `record`)",
    );
    report.finish()
}

/// `headline`, how the `nearest` call differs, and the calls that were `asked` about, or else the
/// mock's `others`.
pub(crate) fn with_calls(
    headline: String,
    nearest: &[Rejection],
    asked: &CallList,
    others: &CallList,
) -> String {
    let mut report = Report::new(headline);
    if !nearest.is_empty() {
        report.paragraph(format_args!("the nearest call {}", rejections("differs in", nearest)));
    }
    append(&mut report, "calls, in order:", asked);
    if asked.calls.is_empty() {
        report.line("it was not called at all");
        append(&mut report, "other calls:", others);
    }
    report.finish()
}
