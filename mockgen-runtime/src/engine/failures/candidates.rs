//! Finding the expectations that came nearest to answering a failed call.

use super::{clip, Argument, Mismatch, NearMiss, Origin, Reason, Rejection, UsedUp};
use crate::engine::calls::IncomingCall;
use crate::engine::expectations::{Matcher, StubId};
use crate::engine::MatcherKind;
use crate::erased::Question;
use std::panic::{catch_unwind, AssertUnwindSafe};

const MOST_KEPT: usize = 4;
const MOST_REJECTIONS_KEPT: usize = 3;
const COMPARISON_BUDGET: usize = 600;
const VALUE_BUDGET: usize = 120;
const DIFF_BUDGET: usize = 256 * 1024;
/// How `predicate::eq` starts its description.
const EQUALS: &str = "var == ";

/// What is needed of a stub once the mock is unlocked.
struct Snapshot {
    id: StubId,
    rank: isize,
    origin: Origin,
    matcher: Option<Matcher>,
    used_up: Option<UsedUp>,
}

/// Nearer ones compare less.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    Matches,
    Rejects { predicates: usize, unlikeness: usize },
    FunctionRejects,
}

/// The nearest few, and how many stubs there are in all. `known_match` is not asked again.
pub fn near_misses(call: &IncomingCall<'_>, known_match: Option<StubId>) -> (Vec<NearMiss>, usize) {
    let snapshots: Vec<_> = (call.mock.lock().at(call.queue).iter_mut())
        .map(|(id, stub)| Snapshot {
            id,
            rank: stub.rank,
            origin: stub.origin.clone(),
            matcher: stub.matcher.clone(),
            used_up: stub.used_up(),
        })
        .collect();
    let actual: Vec<_> = call.arguments.iter().map(|it| it.pretty(COMPARISON_BUDGET)).collect();
    let mut measured: Vec<_> =
        snapshots.iter().map(|it| (distance(call, it, known_match, &actual), it)).collect();
    measured.sort_unstable_by(|(near, one), (far, other)| (near, one.rank).cmp(&(far, other.rank)));
    let explained = measured.into_iter().take(MOST_KEPT).map(|(distance, it)| {
        let reason = match (distance, &it.matcher) {
            (Distance::Matches, _) => it.used_up.clone().map_or(Reason::ComesLater, Reason::UsedUp),
            (Distance::Rejects { .. }, Some(matcher)) => Reason::Rejects(rejections(call, matcher)),
            _ => Reason::FunctionRejects,
        };
        NearMiss { origin: it.origin.clone(), reason }
    });
    (explained.collect(), snapshots.len())
}

fn distance(
    call: &IncomingCall<'_>,
    of: &Snapshot,
    known_match: Option<StubId>,
    actual: &[String],
) -> Distance {
    let Some(matcher) = of.matcher.as_ref().filter(|_| known_match != Some(of.id)) else {
        return Distance::Matches;
    };
    if let MatcherKind::Predicates(_) = matcher.kind {
        let rejected = rejected(call, matcher);
        let unlike = rejected.iter().map(|&(index, _)| {
            unlikeness(
                &matcher.predicate_text(index, COMPARISON_BUDGET).unwrap_or_default(),
                &actual[index],
            )
        });
        return match rejected.len() {
            0 => Distance::Matches,
            predicates => Distance::Rejects { predicates, unlikeness: unlike.sum() },
        };
    }
    // An available closure has said no already, and may have side effects. A used-up one was asked
    // only if it came before the known match.
    let may_match = known_match.is_some() && of.used_up.is_some();
    match may_match && passes(call, matcher, Question::Accepts) {
        true => Distance::Matches,
        false => Distance::FunctionRejects,
    }
}

fn passes(call: &IncomingCall<'_>, matcher: &Matcher, question: Question<'_>) -> bool {
    let Ok(mut closure) = matcher.closure.take() else { return false };
    matches!(catch_unwind(AssertUnwindSafe(|| closure.ask(call.views, question))), Ok(Ok(true)))
}

/// The index of each predicate that rejects its argument, and what it says of that.
fn rejected(call: &IncomingCall<'_>, matcher: &Matcher) -> Vec<(usize, String)> {
    let rejection = |index| {
        let mut explanation = String::new();
        let passes = passes(call, matcher, Question::AcceptsArgument(index, &mut explanation));
        (!passes).then_some((index, explanation))
    };
    (0..call.arguments.len()).filter_map(rejection).collect()
}

fn rejections(call: &IncomingCall<'_>, matcher: &Matcher) -> Vec<Rejection> {
    let rejection = |(index, explanation): (usize, String)| {
        let argument = &call.arguments[index];
        let described = matcher.predicate_text(index, DIFF_BUDGET).unwrap_or_default();
        let mismatch = match (described.strip_prefix(EQUALS), argument) {
            (Some(expected), Argument::Shown(_)) => Mismatch::Unequal {
                expected: expected.to_owned(),
                actual: argument.pretty(DIFF_BUDGET - EQUALS.len()),
            },
            _ => Mismatch::Unsatisfied {
                wanted: clip(format_args!("{}", described.replace('\n', " ")), VALUE_BUDGET),
                actual: argument.text(VALUE_BUDGET),
                explanation,
            },
        };
        Rejection {
            param: call.method().params().get(index).copied().unwrap_or_default(),
            mismatch,
        }
    };
    rejected(call, matcher).into_iter().take(MOST_REJECTIONS_KEPT).map(rejection).collect()
}

/// Among `eq` predicates that reject, the one that prints most like the argument is the nearest.
fn unlikeness(described: &str, actual: &str) -> usize {
    let expected = described.strip_prefix(EQUALS).unwrap_or_default();
    let prefix = expected.bytes().zip(actual.bytes()).take_while(|(a, b)| a == b).count();
    let suffix =
        expected.bytes().rev().zip(actual.bytes().rev()).take_while(|(a, b)| a == b).count();
    expected.len().max(actual.len()).saturating_sub(prefix + suffix)
}
