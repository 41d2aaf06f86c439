//! Finding the expectations that came nearest to answering a failed call.

use super::mismatch::{Printed, DESCRIPTION_BUDGET, LIKENESS_BUDGET};
use super::{NearMiss, Origin, Reason, Rejection, UsedUp};
use crate::engine::calls::IncomingCall;
use crate::engine::expectations::{Matcher, StubId};
use crate::engine::MatcherKind;
use crate::erased::Question;
use std::panic::{catch_unwind, AssertUnwindSafe};

const MOST_KEPT: usize = 4;
const MOST_REJECTIONS_KEPT: usize = 3;

/// What is needed of a stub once the mock is unlocked.
struct Snapshot {
    id: StubId,
    rank: isize,
    origin: Origin,
    matcher: Option<Matcher>,
    used_up: Option<UsedUp>,
    /// A sequence is waiting for it.
    is_due: bool,
}

/// How far a stub was from answering the call. The nearest sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    Matches,
    Rejects { predicates: usize, unlikeness: usize },
    FunctionRejects,
}

/// Returns the nearest few stubs, and how many there are in all. The matcher of `known_match` has
/// accepted the call already, and is not run again.
pub fn near_misses(call: &IncomingCall<'_>, known_match: Option<StubId>) -> (Vec<NearMiss>, usize) {
    let snapshots: Vec<_> = (call.mock.lock().at(call.queue).iter_mut())
        .map(|(id, stub)| Snapshot {
            id,
            rank: stub.rank,
            origin: stub.origin.clone(),
            matcher: stub.matcher.clone(),
            used_up: stub.used_up(),
            is_due: stub.is_due(),
        })
        .collect();
    let arguments: Vec<_> = call.arguments.iter().copied().map(Printed::new).collect();
    let mut nearest: Vec<_> =
        snapshots.iter().map(|it| (distance(call, it, known_match, &arguments), it)).collect();
    nearest.sort_unstable_by(|(near, one), (far, other)| {
        (!one.is_due, near, one.rank).cmp(&(!other.is_due, far, other.rank))
    });
    let explained = nearest.into_iter().take(MOST_KEPT).map(|(distance, it)| {
        let reason = match (distance, &it.matcher) {
            (Distance::Matches, _) => it.used_up.clone().map_or(Reason::ComesLater, Reason::UsedUp),
            (Distance::Rejects { .. }, Some(matcher)) => {
                Reason::Rejects(rejections(call, matcher, &arguments))
            }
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
    arguments: &[Printed<'_>],
) -> Distance {
    let Some(matcher) = of.matcher.as_ref().filter(|_| known_match != Some(of.id)) else {
        return Distance::Matches;
    };
    if let MatcherKind::Predicates(_) = matcher.kind {
        let rejected = rejected(call, matcher);
        let unlike = rejected.iter().map(|&index| {
            arguments[index]
                .unlikeness(&matcher.predicate_text(index, 2 * LIKENESS_BUDGET).unwrap_or_default())
        });
        return match rejected.len() {
            0 => Distance::Matches,
            predicates => Distance::Rejects { predicates, unlikeness: unlike.sum() },
        };
    }
    // A closure may have side effects, so it is not run twice. That of an available stub has
    // rejected the call already. That of a used-up stub was run only if it came before the known
    // match.
    let may_match = known_match.is_some() && of.used_up.is_some();
    match may_match && passes(call, matcher, Question::Accepts) {
        true => Distance::Matches,
        false => Distance::FunctionRejects,
    }
}

pub fn passes(call: &IncomingCall<'_>, matcher: &Matcher, question: Question<'_>) -> bool {
    let Ok(mut closure) = matcher.closure.take() else { return false };
    matches!(catch_unwind(AssertUnwindSafe(|| closure.ask(call.views, question))), Ok(Ok(true)))
}

/// The index of each predicate that rejects its argument.
fn rejected(call: &IncomingCall<'_>, matcher: &Matcher) -> Vec<usize> {
    let rejects = |index: &usize| !passes(call, matcher, Question::AcceptsArgument(*index, None));
    (0..call.arguments.len()).filter(rejects).collect()
}

fn rejections(
    call: &IncomingCall<'_>,
    matcher: &Matcher,
    arguments: &[Printed<'_>],
) -> Vec<Rejection> {
    let rejection = |index: usize| {
        let description = matcher.predicate_text(index, DESCRIPTION_BUDGET).unwrap_or_default();
        let mismatch = arguments[index].mismatch(&description, || {
            let mut explanation = String::new();
            passes(call, matcher, Question::AcceptsArgument(index, Some(&mut explanation)));
            explanation
        });
        Rejection { param: call.method().param(index), mismatch }
    };
    rejected(call, matcher).into_iter().take(MOST_REJECTIONS_KEPT).map(rejection).collect()
}
