//! Why each expectation did not answer a call.

use super::diff::diff;
use super::text::{clip, opaque_value, place, Report};
use crate::engine::{Address, Call, Entry, EntryId, Matcher, Response};
use crate::erased::{Arg, ArgTest};
use crate::lists::{sorted_by, Gather};
use std::panic::{catch_unwind, AssertUnwindSafe};

const MOST_SHOWN: usize = 4;
const MOST_REJECTIONS_SHOWN: usize = 3;
const MATCHER_BUDGET: usize = 600;
const VALUE_BUDGET: usize = 120;
const DIFF_BUDGET: usize = 256 * 1024;
/// How `predicate::eq` starts its description.
const EQUALS: &str = "var == ";

pub(crate) fn is_always(test: &ArgTest) -> bool {
    clip(format_args!("{}", test.describe()), 5) == "true"
}

pub(crate) fn predicates_text(tests: &[ArgTest]) -> String {
    let room = MATCHER_BUDGET / tests.len().max(1);
    let texts = tests.iter().map(|test| clip(format_args!("{}", test.describe()), room));
    texts.gather().join(", ")
}

/// `MockDepot::ship: Expectation(var == 5)`, as mockall starts a report about an expectation.
pub(super) fn subject(method: &crate::info::MethodInfo, address: Address<'_>) -> String {
    let described = address.with_matcher(|matcher| match matcher {
        Matcher::Predicates(tests) => predicates_text(tests),
        Matcher::Function(_) => String::from("<function>"),
        Matcher::SingleThreadedFunction(_) => String::from("<single threaded function>"),
    });
    let matcher = match described {
        Ok(text) => text.unwrap_or_else(|| String::from("<anything>")),
        Err(_) => String::from("<function>"),
    };
    format!("{}: Expectation({matcher})", method.title())
}

enum Verdict {
    Matches,
    /// This many predicates reject their arguments, and then a measure of how unlike they are.
    Rejects(usize, usize),
    FunctionRejects,
}

impl Verdict {
    fn distance(&self) -> i128 {
        match *self {
            Self::Matches => 0,
            Self::Rejects(count, unlikeness) => ((count as i128) << 64) + unlikeness as i128,
            Self::FunctionRejects => i128::MAX,
        }
    }
}

fn rejected(tests: &[ArgTest], args: &[Arg<'_>]) -> Vec<usize> {
    let accepts = |index: usize| catch_unwind(AssertUnwindSafe(|| tests[index].eval(&args[index])));
    (0..tests.len()).filter(|&index| !accepts(index).unwrap_or(false)).gather()
}

/// Among `eq` predicates that reject, the one that prints most like the argument is the nearest.
fn unlikeness(test: &ArgTest, actual: &str) -> usize {
    let described = clip(format_args!("{}", test.describe()), MATCHER_BUDGET);
    let expected = described.strip_prefix(EQUALS).unwrap_or_default();
    let prefix = expected.bytes().zip(actual.bytes()).take_while(|(a, b)| a == b).count();
    let suffix =
        expected.bytes().rev().zip(actual.bytes().rev()).take_while(|(a, b)| a == b).count();
    expected.len().max(actual.len()).saturating_sub(prefix + suffix)
}

fn pretty(arg: &Arg<'_>, room: usize) -> String {
    arg.debug().map_or_else(|| opaque_value(arg), |value| clip(format_args!("{value:#?}"), room))
}

fn judge(
    call: &Call<'_, '_>,
    id: EntryId,
    known_match: Option<EntryId>,
    actual: &[String],
) -> Verdict {
    let verdict = call.address(id).with_matcher(|matcher| match matcher {
        _ if known_match == Some(id) => Verdict::Matches,
        Matcher::Predicates(tests) => match &*rejected(tests, call.args) {
            [] => Verdict::Matches,
            indices => {
                let unlike = indices.iter().map(|&index| unlikeness(&tests[index], &actual[index]));
                Verdict::Rejects(indices.len(), unlike.sum())
            }
        },
        // A live function has said no already, and may have side effects. A used-up one was only
        // asked if it came before the known match.
        _ if known_match.is_none()
            || call.address(id).with_entry(|e| e.links.is_some()) == Some(true) =>
        {
            Verdict::FunctionRejects
        }
        _ => match catch_unwind(AssertUnwindSafe(|| matcher.accepts(call.args))) {
            Ok(Ok(true)) => Verdict::Matches,
            _ => Verdict::FunctionRejects,
        },
    });
    verdict.map_or(Verdict::FunctionRejects, |verdict| verdict.unwrap_or(Verdict::Matches))
}

/// Why an entry that matches does not answer.
fn unavailability(entry: &mut Entry) -> String {
    let (has_step_left, calls) = (entry.has_step_left(), entry.calls());
    let step = entry.last_step();
    let why = match &step.response {
        _ if has_step_left => None,
        _ if step.most_calls() == 0 && calls == 0 => Some(String::from("is marked `never()`")),
        Response::Once if step.is_spent => {
            Some(String::from("is used up (`return_once` has answered)"))
        }
        Response::Each if step.is_spent => {
            Some(format!("is used up (`return_each` has run out after {calls} calls)"))
        }
        _ => Some(format!("is used up ({calls} of {calls} calls)")),
    };
    why.unwrap_or_else(|| match entry.passed_by() {
        Some(later) => format!(
            "is out of order: its sequence has moved on to {} ({})",
            later.method.path(),
            place(later.set_up_at)
        ),
        None => String::from("comes later in the queue"),
    })
}

fn rejection(name: &str, test: &ArgTest, arg: &Arg<'_>) -> String {
    let described = clip(format_args!("{}", test.describe()), DIFF_BUDGET);
    if let (Some(expected), Some(_)) = (described.strip_prefix(EQUALS), arg.debug()) {
        let lines = diff(expected, &pretty(arg, DIFF_BUDGET - EQUALS.len()));
        return format!("rejects `{name}`:\n    {}", lines.replace('\n', "\n    "));
    }
    let wanted = clip(format_args!("{}", described.replace('\n', " ")), VALUE_BUDGET);
    let actual = arg
        .debug()
        .map_or_else(|| opaque_value(arg), |value| clip(format_args!("{value:?}"), VALUE_BUDGET));
    format!("rejects `{name}`:\n    wanted {wanted}\n    got    {actual}")
}

fn explain(call: &Call<'_, '_>, id: EntryId, verdict: &Verdict) -> Option<String> {
    let address = call.address(id);
    let set_up_at = address.with_entry(|entry| place(entry.set_up_at))?;
    let reasons = match verdict {
        Verdict::Matches => vec![format!("matches, but {}", address.with_entry(unavailability)?)],
        Verdict::FunctionRejects => {
            vec![String::from("rejects the call: its `withf` closure returned false")]
        }
        Verdict::Rejects(..) => address
            .with_matcher(|matcher| {
                let Matcher::Predicates(tests) = matcher else { return Vec::new() };
                let indices = rejected(tests, call.args).into_iter().take(MOST_REJECTIONS_SHOWN);
                indices
                    .map(|i| rejection(call.method.param_names()[i], &tests[i], &call.args[i]))
                    .gather()
            })
            .ok()??,
    };
    Some(format!("{set_up_at} {}", reasons.join("\n  and ")))
}

/// Lists the call's candidates, nearest first, and returns how many there are.
pub(super) fn list(
    report: &mut Report,
    call: &Call<'_, '_>,
    known_match: Option<EntryId>,
) -> usize {
    const ROOM_IN_LINES: usize = 20;
    let ids = call.core.state.lock().queues.at(call.queue).ranked(|_| true);
    let actual: Vec<_> = call.args.iter().map(|arg| pretty(arg, MATCHER_BUDGET)).gather();
    let judged = ids.iter().map(|&(_, id)| (judge(call, id, known_match, &actual), id)).gather();
    let judged = sorted_by(judged, |(verdict, _)| verdict.distance());

    let mut shown: Vec<String> = Vec::new();
    for (verdict, id) in judged.iter().take(MOST_SHOWN) {
        if shown.iter().map(|text| text.lines().count()).sum::<usize>() < ROOM_IN_LINES {
            shown.extend(explain(call, *id, verdict));
        }
    }
    if !shown.is_empty() {
        report.paragraph(shown.join("\n"));
    }
    if ids.len() > shown.len() {
        report.line(format_args!("… and {} more, no nearer (cut)", ids.len() - shown.len()));
    }
    ids.len()
}
