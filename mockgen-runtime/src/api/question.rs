//! A question about one method's past calls, without its types.

use super::predicates::Described;
use crate::engine::{clip, CallList, MockState, PastCalls, QueueId, Recorded, TimesRange};
use crate::engine::{Printed, Rejection, DESCRIPTION_BUDGET};
use crate::info::{MethodRef, Param};
use crate::report::{self, raise, Unanswerable};
use std::sync::Arc;

/// Says whether to keep a call, from the copies of its arguments. `Err` has the index of an
/// argument that it needs and has no copy of.
pub(super) type Filter<'a> = dyn FnMut(&[Option<Recorded>]) -> Result<Judgement, usize> + 'a;

/// How many of the latest rejected calls are compared, to find the nearest.
const MOST_COMPARED: usize = 200;

pub enum Judgement {
    Kept,
    /// The predicates at these indices rejected it. The list is empty if a closure did.
    Rejected(Vec<usize>),
}

impl Judgement {
    /// `verdicts` says for each argument whether its predicate accepts it.
    pub fn of(verdicts: &[bool]) -> Self {
        let rejected: Vec<_> = (0..verdicts.len()).filter(|index| !verdicts[*index]).collect();
        if rejected.is_empty() {
            Self::Kept
        } else {
            Self::Rejected(rejected)
        }
    }
}

/// A call that the predicates have rejected. They have been dropped by the time that an assertion
/// fails, so this keeps their descriptions.
struct Miss {
    call: usize,
    arguments: Vec<usize>,
    descriptions: Arc<[String]>,
}

pub struct Question<'a> {
    mock: &'a MockState,
    method: MethodRef,
    queue: QueueId,
    calls: PastCalls,
    /// Indices into `calls`. `None` stands for all of them, so that a plain count takes no time.
    kept: Option<Vec<usize>>,
    filters: Vec<String>,
    misses: Vec<Miss>,
}

/// Whether a predicate accepts anything, and so needs no copy of its argument.
pub(super) fn is_wildcard(predicate: &dyn std::fmt::Display) -> bool {
    matches!(&*clip(format_args!("{predicate}"), 5), "true" | "_")
}

fn descriptions(predicates: &dyn Described) -> Arc<[String]> {
    let all = (0..).map_while(|index| predicates.at(index));
    all.map(|predicate| clip(format_args!("{predicate}"), DESCRIPTION_BUDGET)).collect()
}

fn in_brief(descriptions: &[String]) -> String {
    const BUDGET: usize = 600;
    let texts =
        descriptions.iter().map(|text| clip(format_args!("{text}"), BUDGET / descriptions.len()));
    texts.collect::<Vec<_>>().join(", ")
}

impl<'a> Question<'a> {
    pub(crate) fn new(mock: &'a MockState, method: MethodRef, queue: QueueId) -> Self {
        Self {
            mock,
            method,
            queue,
            calls: mock.past_calls(queue),
            kept: None,
            filters: Vec::new(),
            misses: Vec::new(),
        }
    }

    fn selected(&self) -> Vec<usize> {
        self.kept.clone().unwrap_or_else(|| (0..self.calls.count).collect())
    }

    #[track_caller]
    pub(super) fn narrow(&mut self, predicates: Option<&dyn Described>, keep: &mut Filter<'_>) {
        let descriptions = predicates.map(descriptions);
        self.filters
            .push(descriptions.as_deref().map_or_else(|| String::from("<function>"), in_brief));
        let mut kept = Vec::new();
        for index in self.selected() {
            let Some(copies) = self.calls.get(index).copies else { continue };
            let verdict = match copies.take() {
                Ok(mut copies) => {
                    copies.iter_mut().flatten().for_each(|recorded| recorded.copy.move_here());
                    keep(&copies).map_err(Unanswerable::NotCopied)
                }
                Err(_) => Err(Unanswerable::InsideItself),
            };
            match verdict {
                Ok(Judgement::Kept) => kept.push(index),
                Ok(Judgement::Rejected(arguments)) => {
                    self.misses.extend(descriptions.clone().map(|descriptions| Miss {
                        call: index,
                        arguments,
                        descriptions,
                    }));
                }
                Err(why) => raise(report::unanswerable(self.method, why)),
            }
        }
        self.kept = Some(kept);
    }

    /// How the call that came nearest to the predicates differs from them.
    fn nearest_miss(&self) -> Vec<Rejection> {
        let latest = self.misses.iter().rev().take(MOST_COMPARED);
        let distance = |miss: &&Miss| {
            let unlikeness =
                self.compare(miss, |_, printed, description| printed.unlikeness(description));
            (miss.arguments.len(), unlikeness.iter().sum::<usize>())
        };
        let rejection = |param, printed: &Printed<'_>, description: &str| Rejection {
            param,
            mismatch: printed.mismatch(description, String::new),
        };
        latest.min_by_key(distance).map(|miss| self.compare(miss, rejection)).unwrap_or_default()
    }

    /// Runs `compare` on each rejected argument, with the description of its predicate.
    fn compare<T>(&self, miss: &Miss, compare: impl Fn(Param, &Printed<'_>, &str) -> T) -> Vec<T> {
        let (copies, mut results) =
            (self.calls.get(miss.call).copies.and_then(|it| it.take().ok()), Vec::new());
        for &index in &miss.arguments {
            let Some(Some(recorded)) = copies.as_ref().map(|copies| &copies[index]) else {
                continue;
            };
            if let (Some(printer), Some(copy)) = (&recorded.printer, recorded.copy.get()) {
                printer(copy, &mut |argument| {
                    results.push(compare(
                        self.method.param(index),
                        &Printed::new(argument),
                        &miss.descriptions[index],
                    ));
                });
            }
        }
        results
    }

    pub(super) fn count(&self) -> usize {
        self.kept.as_ref().map_or(self.calls.count, Vec::len)
    }

    /// When each selected call was made, on a clock that all mocks share.
    pub(super) fn moments(&self) -> impl Iterator<Item = u64> + '_ {
        self.selected().into_iter().map(|index| self.calls.get(index).moment)
    }

    pub(super) fn title(&self) -> String {
        let filters =
            if self.filters.is_empty() { "..".into() } else { self.filters.join(" and ") };
        format!("{}({filters})", self.method.path())
    }

    #[track_caller]
    pub(super) fn assert_count(&self, expected: TimesRange) {
        if !expected.contains(self.count()) {
            let (title, count) = (self.title(), self.count());
            let headline = format!("{title}: received {count} call(s), expected {expected}");
            fail(headline, &[self], (count < expected.min).then_some(self));
        }
        self.account(|_| true);
    }

    #[track_caller]
    pub(super) fn assert_before(&self, later: &Question<'_>) {
        let fault = match (self.moments().max(), later.moments().min()) {
            (Some(last), Some(first)) if last < first => {
                self.account(|_| true);
                return later.account(|_| true);
            }
            (None, _) => "the first was never called",
            (_, None) => "the second was never called",
            _ => "they came in another order",
        };
        let (title, later_title) = (self.title(), later.title());
        let uncalled = [self, later].into_iter().find(|question| question.count() == 0);
        fail(
            format!("{title} was expected before {later_title}, but {fault}"),
            &[self, later],
            uncalled,
        );
    }

    /// Marks the selected calls whose moments pass `is_meant` as asserted on.
    pub(super) fn account(&self, is_meant: impl Fn(u64) -> bool) {
        let mut indices = self.selected();
        indices.retain(|&index| is_meant(self.calls.get(index).moment));
        self.mock.account(self.queue, &self.calls, &indices);
    }
}

/// Raises `headline`, with the calls that the questions were about. `short_of_calls` is the question
/// that has matched too few, if one has.
#[track_caller]
pub(super) fn fail(
    headline: String,
    questions: &[&Question<'_>],
    short_of_calls: Option<&Question<'_>>,
) -> ! {
    let mut asked = Vec::new();
    for Question { calls, .. } in questions {
        asked.extend((0..calls.count).map(|index| calls.get(index)));
    }
    let others = questions.first().map(|first| first.mock.calls(report::MOST_LISTED));
    let asked = CallList::of(asked, report::MOST_LISTED);
    let nearest = short_of_calls.map(Question::nearest_miss).unwrap_or_default();
    raise(report::with_calls(headline, &nearest, &asked, &others.unwrap_or_default()))
}
