//! The report of a failed verification.

use super::calls::CallList;
use super::candidates::subject;
use super::text::{place, Report};
use crate::engine::{Address, Shortfall};
use crate::info::MethodInfo;
use crate::lists::Gather;

const MOST_DETAILED: usize = 4;
const MOST_LISTED: usize = 20;
const MOST_NEAR_CALLS: usize = 4;
const MOST_OTHER_FAILURES: usize = 5;

type Unmet<'a> = (&'static MethodInfo, Address<'a>, Shortfall);

pub(crate) fn failed_verification(swallowed: &[String], unmet: &[Unmet<'_>]) -> String {
    let mut parts = Vec::from_iter(raised_again(swallowed));
    parts.extend(unmet.iter().take(MOST_DETAILED).map(detailed));
    let mut rest: Vec<_> = unmet.iter().take(MOST_LISTED).skip(MOST_DETAILED).map(brief).gather();
    if unmet.len() > MOST_LISTED {
        rest.push(format!("… and {} more unmet expectations (cut)", unmet.len() - MOST_LISTED));
    }
    if !rest.is_empty() {
        parts.push(rest.join("\n"));
    }
    parts.join("\n\n")
}

fn raised_again(swallowed: &[String]) -> Option<String> {
    let (first, others) = swallowed.split_first()?;
    let mut report = Report::new(first.clone());
    report.paragraph(
        "this failure was raised at the call, where a thread, a task or `catch_unwind` swallowed it;\n\
         if the test means to provoke it, take it with `control().take_failures()`",
    );
    if !others.is_empty() {
        report.paragraph(format_args!("{} more were swallowed, starting with:", others.len()));
    }
    for other in others.iter().take(MOST_OTHER_FAILURES) {
        report.line(format_args!("  {}", other.lines().next().unwrap_or_default()));
    }
    Some(report.finish())
}

fn headline((method, address, Shortfall { calls, min, .. }): &Unmet<'_>) -> String {
    format!(
        "{} called {calls} time(s) which is fewer than expected {min}",
        subject(method, *address)
    )
}

fn origin((_, address, shortfall): &Unmet<'_>) -> String {
    let origin = address.with_entry(|entry| match entry.steps.len() {
        1 => format!("set up at {}", place(entry.set_up_at)),
        steps => {
            format!("step {} of {steps}, set up at {}", shortfall.step + 1, place(entry.set_up_at))
        }
    });
    origin.unwrap_or_default()
}

fn brief(unmet: &Unmet<'_>) -> String {
    format!("{} ({})", headline(unmet).replace('\n', " "), origin(unmet))
}

fn detailed(unmet: &Unmet<'_>) -> String {
    let (_, address, _) = unmet;
    let mut report = Report::new(headline(unmet));
    report.line(origin(unmet));
    let near = CallList::of(address.core, &|queue, call| {
        queue == address.queue && call.claimed_by != Some(address.id)
    });
    if !near.is_empty() {
        report.line("calls of this method that it did not get:").line(near.lines(MOST_NEAR_CALLS));
    }
    report.finish()
}
