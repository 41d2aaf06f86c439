//! The report of a failed verification.

use super::text::{origin, set_up_at, subject, Report};
use super::values::conditions;
use super::{calls, failed_call, summary};
use crate::engine::{ClosureKind, Panicked, Remembered, Unmet, Verdict};

const MOST_DETAILED: usize = 4;
const MOST_LISTED: usize = 20;
const MOST_OTHER_FAILURES: usize = 20;

/// Why the mock was verified.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// The test asked for it, or its `#[verified]` body came to its end.
    Asked,
    Dropped,
}

pub(crate) fn verdict(verdict: &Verdict, occasion: Occasion) -> Result<(), String> {
    if verdict.is_clean() {
        return Ok(());
    }
    let unmet = &verdict.unmet;
    let mut parts = Vec::from_iter(raised_again(&verdict.failures));
    parts.extend(unmet.iter().take(MOST_DETAILED).map(detailed));
    let mut rest: Vec<_> = unmet.iter().take(MOST_LISTED).skip(MOST_DETAILED).map(brief).collect();
    if unmet.len() > MOST_LISTED {
        rest.push(format!("… and {} more unmet expectations (cut)", unmet.len() - MOST_LISTED));
    }
    if !rest.is_empty() {
        parts.push(rest.join("\n"));
    }
    if occasion == Occasion::Dropped && !unmet.is_empty() {
        parts.push(String::from(
            "  found when the mock was dropped; after an early `return` or `?`, `#[mockgen::verified]` shows why",
        ));
    }
    Err(parts.join("\n\n"))
}

pub(crate) fn remembered(failure: &Remembered) -> String {
    match failure {
        Remembered::Raised { report, .. } => report.clone(),
        Remembered::Withheld(failure) | Remembered::Waiting(failure) => failed_call(failure),
        Remembered::Panicked(panicked) => closure_panic(panicked),
    }
}

fn closure_panic(panicked: &Panicked) -> String {
    let Panicked { method, arguments, closure, origin: set_up, message } = panicked;
    let closure = match closure {
        ClosureKind::Matcher => "the matcher",
        ClosureKind::Inspector => "an `inspect` or `capture` closure",
    };
    let (path, set_up) = (method.path(), origin(set_up));
    let mut report = Report::new(format!("{path}({arguments}): {closure} of {set_up} panicked:"));
    report.line(message);
    report.finish()
}

fn raised_again(failures: &[Remembered]) -> Option<String> {
    let (first, others) = failures.split_first()?;
    let mut report = Report::new(remembered(first));
    report.paragraph(match first {
        Remembered::Waiting(_) => {
            "this call came from another thread, and was still waiting for the set-up to go on;"
        }
        Remembered::Raised { .. } | Remembered::Panicked(_) => {
            "this failure was raised at the call, where a thread, a task or `catch_unwind` swallowed it;"
        }
        Remembered::Withheld(_) => {
            "this call came from another thread while the expectation might still have been set up;"
        }
    });
    report.line("if the test means to provoke it, take it with `control().take_failures()`");
    if !others.is_empty() {
        report.paragraph(format_args!("{} more were swallowed, starting with:", others.len()));
    }
    let mut listed: Vec<String> = Vec::new();
    for other in others.iter().map(in_one_line) {
        // A loop may repeat one failure many times. It is listed once, to leave room for the
        // others.
        if listed.len() < MOST_OTHER_FAILURES && !listed.contains(&other) {
            report.line(format_args!("  {other}"));
            listed.push(other);
        }
    }
    Some(report.finish())
}

fn in_one_line(failure: &Remembered) -> String {
    match failure {
        Remembered::Raised { summary, .. } => summary.clone(),
        Remembered::Withheld(failure) | Remembered::Waiting(failure) => summary(failure),
        Remembered::Panicked(panicked) => {
            closure_panic(panicked).lines().map(str::trim).collect::<Vec<_>>().join(" ")
        }
    }
}

fn headline(unmet: &Unmet) -> String {
    let (calls, min) = (unmet.shortfall.calls, unmet.shortfall.min);
    let subject = subject(unmet.method, &unmet.subject);
    format!("{subject} called {calls} time(s) which is fewer than expected {min}")
}

fn set_up(unmet: &Unmet) -> String {
    set_up_at(&unmet.subject.origin, unmet.shortfall.step, unmet.shortfall.steps)
}

fn brief(unmet: &Unmet) -> String {
    format!("{} ({})", headline(unmet).replace('\n', " "), set_up(unmet))
}

fn detailed(unmet: &Unmet) -> String {
    let mut report = Report::new(headline(unmet));
    report.line(set_up(unmet));
    if let Some(wanted) = conditions(&unmet.wants) {
        report.line(format_args!("it waits for a call with {wanted}"));
    }
    if !unmet.missed.calls.is_empty() {
        report.line("calls of this method that it did not get:").line(calls::lines(&unmet.missed));
    }
    if let Some(earlier) = &unmet.shadowed_by {
        report.line(format_args!(
            "{} comes before it, and took such a call; to go first, add `overriding()` to this one",
            origin(earlier)
        ));
    }
    report.finish()
}
