//! Finding the expectations that came nearest to answering a failed call.

use super::call::Call;
use super::diagnosis::used_up;
use super::queue::{ExpectationId, ExpectationRef};
use super::{
    Argument, Candidate, Describe, MatcherKind, Mismatch, Origin, Reason, Rejection, UsedUp,
};
use crate::erased::Question;
use std::panic::{catch_unwind, AssertUnwindSafe};

const MOST_KEPT: usize = 4;
const MOST_REJECTIONS_KEPT: usize = 3;
const COMPARISON_BUDGET: usize = 600;
const VALUE_BUDGET: usize = 120;
const DIFF_BUDGET: usize = 256 * 1024;
/// How `predicate::eq` starts its description.
const EQUALS: &str = "var == ";

struct Snapshot {
    expectation: ExpectationRef,
    rank: isize,
    origin: Origin,
    matcher: Option<MatcherKind>,
    used_up: Option<UsedUp>,
}

/// Nearer ones compare less.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    Matches,
    Rejects { predicates: usize, unlikeness: usize },
    FunctionRejects,
}

impl Call<'_> {
    /// The nearest few, and how many there are in all. `known_match` is not asked again.
    pub(super) fn nearest_candidates(
        &self,
        known_match: Option<ExpectationId>,
    ) -> (Vec<Candidate>, usize) {
        let snapshots: Vec<_> = (self.mock.lock().at(self.queue).iter_mut())
            .map(|(id, it)| Snapshot {
                expectation: ExpectationRef::new(self.queue, id, it),
                rank: it.rank,
                origin: it.origin.clone(),
                matcher: it.matcher_kind(),
                used_up: used_up(it),
            })
            .collect();
        let actual: Vec<_> = self.arguments.iter().map(|it| it.pretty(COMPARISON_BUDGET)).collect();
        let mut measured: Vec<_> =
            snapshots.iter().map(|it| (self.distance(it, known_match, &actual), it)).collect();
        measured
            .sort_unstable_by(|(near, one), (far, other)| (near, one.rank).cmp(&(far, other.rank)));
        let explained = measured.into_iter().take(MOST_KEPT).map(|(distance, it)| {
            let reason = match (distance, it.matcher) {
                (Distance::Matches, _) => {
                    it.used_up.clone().map_or(Reason::ComesLater, Reason::UsedUp)
                }
                (Distance::Rejects { .. }, Some(MatcherKind::Predicates(describe))) => {
                    Reason::Rejects(self.rejections(it.expectation, describe))
                }
                _ => Reason::FunctionRejects,
            };
            Candidate { origin: it.origin.clone(), reason }
        });
        (explained.collect(), snapshots.len())
    }

    fn distance(
        &self,
        of: &Snapshot,
        known_match: Option<ExpectationId>,
        actual: &[String],
    ) -> Distance {
        let matcher = match of.matcher {
            Some(matcher) if known_match != Some(of.expectation.id) => matcher,
            _ => return Distance::Matches,
        };
        if let MatcherKind::Predicates(describe) = matcher {
            let rejected = self.rejected(of.expectation);
            let unlike = rejected.iter().map(|&(index, _)| {
                let described = self.mock.describe_predicate(
                    of.expectation,
                    describe,
                    index,
                    COMPARISON_BUDGET,
                );
                unlikeness(&described.unwrap_or_default(), &actual[index])
            });
            return match rejected.len() {
                0 => Distance::Matches,
                predicates => Distance::Rejects { predicates, unlikeness: unlike.sum() },
            };
        }
        // An available closure has said no already, and may have side effects. A used-up one was
        // asked only if it came before the known match.
        let may_match = known_match.is_some() && of.used_up.is_some();
        match may_match && self.passes(of.expectation, Question::Accepts) {
            true => Distance::Matches,
            false => Distance::FunctionRejects,
        }
    }

    fn passes(&self, of: ExpectationRef, question: Question<'_>) -> bool {
        let Some(mut turn) = self.mock.try_matcher(&of) else { return false };
        let closure = turn.closure();
        matches!(catch_unwind(AssertUnwindSafe(|| closure.ask(self.views, question))), Ok(Ok(true)))
    }

    /// The index of each predicate that rejects its argument, and what it says of that.
    fn rejected(&self, of: ExpectationRef) -> Vec<(usize, String)> {
        let rejection = |index| {
            let mut explanation = String::new();
            let passes = self.passes(of, Question::AcceptsArgument(index, &mut explanation));
            (!passes).then_some((index, explanation))
        };
        (0..self.arguments.len()).filter_map(rejection).collect()
    }

    fn rejections(&self, of: ExpectationRef, describe: Describe) -> Vec<Rejection> {
        let rejection = |(index, explanation): (usize, String)| {
            let argument = &self.arguments[index];
            let described =
                self.mock.describe_predicate(of, describe, index, DIFF_BUDGET).unwrap_or_default();
            let mismatch = match (described.strip_prefix(EQUALS), argument) {
                (Some(expected), Argument::Shown(_)) => Mismatch::Unequal {
                    expected: expected.to_owned(),
                    actual: argument.pretty(DIFF_BUDGET - EQUALS.len()),
                },
                _ => Mismatch::Unsatisfied {
                    wanted: super::clip(
                        format_args!("{}", described.replace('\n', " ")),
                        VALUE_BUDGET,
                    ),
                    actual: argument.text(VALUE_BUDGET),
                    explanation,
                },
            };
            let param = self.method().params().get(index).copied().unwrap_or_default();
            Rejection { param, mismatch }
        };
        self.rejected(of).into_iter().take(MOST_REJECTIONS_KEPT).map(rejection).collect()
    }
}

/// Among `eq` predicates that reject, the one that prints most like the argument is the nearest.
fn unlikeness(described: &str, actual: &str) -> usize {
    let expected = described.strip_prefix(EQUALS).unwrap_or_default();
    let prefix = expected.bytes().zip(actual.bytes()).take_while(|(a, b)| a == b).count();
    let suffix =
        expected.bytes().rev().zip(actual.bytes().rev()).take_while(|(a, b)| a == b).count();
    expected.len().max(actual.len()).saturating_sub(prefix + suffix)
}
