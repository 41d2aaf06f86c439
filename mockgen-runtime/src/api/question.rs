//! A question about one method's past calls, without its types.

use super::predicates::Described;
use crate::engine::{clip, CallList, MockState, PastCalls, QueueId, Recorded, TimesRange};
use crate::report::{self, raise, Unanswerable};
use crate::types::MethodRef;

/// Says whether to keep a call, from the copies of its arguments. `Err` has the index of an
/// argument that it needs and has no copy of.
pub(super) type Filter<'a> = dyn FnMut(&[Option<Recorded>]) -> Result<bool, usize> + 'a;

pub struct Question<'a> {
    mock: &'a MockState,
    method: MethodRef,
    queue: QueueId,
    calls: PastCalls,
    /// Indices into `calls`. `None` stands for all of them, so that a plain count takes no time.
    kept: Option<Vec<usize>>,
    filters: Vec<String>,
}

/// Whether a predicate accepts anything, and so needs no copy of its argument.
pub(super) fn is_wildcard(predicate: &dyn std::fmt::Display) -> bool {
    matches!(&*clip(format_args!("{predicate}"), 5), "true" | "_")
}

pub(super) fn predicates_text(predicates: &dyn Described) -> String {
    const BUDGET: usize = 600;
    let all: Vec<_> = (0..).map_while(|index| predicates.at(index)).collect();
    let texts = all.iter().map(|predicate| clip(format_args!("{predicate}"), BUDGET / all.len()));
    texts.collect::<Vec<_>>().join(", ")
}

impl<'a> Question<'a> {
    pub(crate) fn new(mock: &'a MockState, method: MethodRef, queue: QueueId) -> Self {
        Self { mock, method, queue, calls: mock.past_calls(queue), kept: None, filters: Vec::new() }
    }

    fn selected(&self) -> Vec<usize> {
        self.kept.clone().unwrap_or_else(|| (0..self.calls.count).collect())
    }

    #[track_caller]
    pub(super) fn narrow(&mut self, description: String, keep: &mut Filter<'_>) {
        self.filters.push(description);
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
                Ok(true) => kept.push(index),
                Ok(false) => {}
                Err(why) => raise(report::unanswerable(self.method, why)),
            }
        }
        self.kept = Some(kept);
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
            fail(format!("{title}: received {count} call(s), expected {expected}"), &[self]);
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
        fail(format!("{title} was expected before {later_title}, but {fault}"), &[self, later]);
    }

    /// Marks the selected calls whose moments pass `is_meant` as asserted on.
    pub(super) fn account(&self, is_meant: impl Fn(u64) -> bool) {
        let mut indices = self.selected();
        indices.retain(|&index| is_meant(self.calls.get(index).moment));
        self.mock.account(self.queue, &self.calls, &indices);
    }
}

/// Raises `headline`, with the calls that the questions were about.
#[track_caller]
pub(super) fn fail(headline: String, questions: &[&Question<'_>]) -> ! {
    let mut asked = Vec::new();
    for Question { calls, .. } in questions {
        asked.extend((0..calls.count).map(|index| calls.get(index)));
    }
    let others = questions.first().map(|first| first.mock.calls(report::MOST_LISTED));
    let asked = CallList::of(asked, report::MOST_LISTED);
    raise(report::with_calls(headline, &asked, &others.unwrap_or_default()))
}
