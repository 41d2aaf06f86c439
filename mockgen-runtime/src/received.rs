//! Asking afterwards which calls were made.

use crate::engine::{raise, CallRecord, Core};
use crate::erased::{Arg, ArgTest, CallViewing, Copied, Observer};
use crate::info::{Instance, MethodInfo};
use crate::lists::Gather;
use crate::report::{self, Misuse};
use crate::times::TimesRange;
use crate::typed::Views;
use std::fmt;
use std::marker::PhantomData;

/// A question about one method's past calls, from `received_<method>()`.
///
/// Narrow it with `with` or [`withf`](Self::withf), then end it with an assertion or a count.
#[must_use = "this asserts nothing until it ends in `once`, `times`, `never`, `before` or `count`"]
pub struct Received<'a, M, N> {
    pub(crate) question: Question<'a>,
    method: PhantomData<fn(M, N) -> M>,
}

pub(crate) struct Question<'a> {
    core: &'a Core,
    method: &'static MethodInfo,
    queue: usize,
    /// Indices into the method's records, of which `calls` is a snapshot.
    selected: Vec<usize>,
    calls: Vec<CallRecord>,
    filters: Vec<String>,
}

impl<'a, M, N> Received<'a, M, N> {
    pub(crate) fn new(core: &'a Core, index: usize, instance: Option<&Instance>) -> Self {
        Self { question: Question::new(core, index, instance), method: PhantomData }
    }

    /// Keeps the calls for which `test`, given a reference to each argument, returns `true`.
    ///
    /// # Panics
    /// If an argument of this method could not be copied.
    #[track_caller]
    pub fn withf<F, A>(mut self, test: F) -> Self
    where
        M: Views<F, bool>,
        N: CallViewing<F, A, bool>,
    {
        self.question.filter_by(&mut Observer::borrowing::<N, F, A>(test));
        self
    }

    /// Asserts that the number of calls is `count`, or lies in that range.
    #[track_caller]
    pub fn times(self, count: impl Into<TimesRange>) {
        self.question.assert_count(count.into());
    }

    /// Asserts that there was exactly one call.
    #[track_caller]
    pub fn once(self) {
        self.times(1);
    }

    /// Asserts that there was no call.
    #[track_caller]
    pub fn never(self) {
        self.times(0);
    }

    /// The number of calls. This is no assertion, so `verify_no_other_calls` does not heed it.
    #[must_use]
    pub fn count(self) -> usize {
        self.question.selected.len()
    }

    /// Asserts that both were called, and that all of these calls came before all of `later`'s.
    /// `later` may be about another mock.
    #[track_caller]
    pub fn before<OtherM, OtherN>(self, later: Received<'_, OtherM, OtherN>) {
        self.question.assert_before(&later.question);
    }
}

impl<M, N> fmt::Debug for Received<'_, M, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Received").field(&self.question.title()).finish()
    }
}

impl<'a> Question<'a> {
    fn new(core: &'a Core, index: usize, instance: Option<&Instance>) -> Self {
        let mut state = core.state.lock();
        let (method, queue) = (&core.methods[index], state.queue_of(core.methods, index, instance));
        let calls = state.queues.at(queue).history.records.clone();
        let selected = (0..calls.len()).gather();
        Self { core, method, queue, selected, calls, filters: Vec::new() }
    }

    #[track_caller]
    pub fn filter_with(&mut self, tests: &[ArgTest]) {
        let is_asked = |index: usize| !report::is_always(&tests[index]);
        self.filters.push(report::predicates_text(tests));
        self.retain(&is_asked, &mut |args| {
            tests.iter().zip(args).all(|(test, arg)| arg.is_none_or(|arg| test.eval(&arg)))
        });
    }

    #[track_caller]
    fn filter_by(&mut self, test: &mut dyn FnMut(&[Arg<'_>]) -> bool) {
        self.filters.push(String::from("<function>"));
        self.retain(&|_| true, &mut |args| test(&args.iter().flatten().copied().gather()));
    }

    #[track_caller]
    fn retain(&mut self, is_asked: &dyn Fn(usize) -> bool, keep: &mut Keep<'_>) {
        let mut kept = Vec::new();
        for &index in &self.selected {
            let Some(copies) = &self.calls[index].copies else { continue };
            let verdict = copies.with(|copies| {
                let copies: Vec<_> = copies
                    .iter()
                    .map(|copy| copy.as_ref().filter(|copy| copy.is_at_hand()))
                    .gather();
                match (0..copies.len()).find(|&param| is_asked(param) && copies[param].is_none()) {
                    Some(param) => Err(Misuse::NotCopied(self.method.param_names()[param])),
                    None => Ok(with_args(&copies, &[], keep)),
                }
            });
            match verdict.unwrap_or(Err(Misuse::QuestionInQuestion)) {
                Ok(true) => kept.push(index),
                Ok(false) => {}
                Err(misuse) => raise(report::misuse(self.method, misuse)),
            }
        }
        self.selected = kept;
    }

    fn selected(&self) -> impl Iterator<Item = &CallRecord> {
        self.selected.iter().map(|&index| &self.calls[index])
    }

    fn title(&self) -> String {
        let filters =
            if self.filters.is_empty() { "..".into() } else { self.filters.join(" and ") };
        format!("{}({filters})", self.method.path())
    }

    #[track_caller]
    fn assert_count(&self, expected: TimesRange) {
        let count = self.selected.len();
        if !expected.contains(count) {
            let headline =
                format!("{}: received {count} call(s), expected {expected}", self.title());
            raise(report::with_calls(headline, &[(self.core, self.queue)]));
        }
        self.account();
    }

    #[track_caller]
    fn assert_before(&self, later: &Question<'_>) {
        let last = self.selected().map(|call| call.moment).max();
        let first = later.selected().map(|call| call.moment).min();
        let fault = match (last, first) {
            (Some(last), Some(first)) if last < first => {
                self.account();
                return later.account();
            }
            (None, _) => "the first was never called",
            (_, None) => "the second was never called",
            _ => "they came in another order",
        };
        let headline =
            format!("{} was expected before {}, but {fault}", self.title(), later.title());
        raise(report::with_calls(headline, &[(self.core, self.queue), (later.core, later.queue)]));
    }

    /// Marks the selected calls as asserted on.
    fn account(&self) {
        let mut state = self.core.state.lock();
        let history = &mut state.queues.at(self.queue).history;
        for &index in &self.selected {
            let is_same = |record: &&mut CallRecord| record.moment == self.calls[index].moment;
            if let Some(record) = history.records.get_mut(index).filter(is_same) {
                if !std::mem::replace(&mut record.is_accounted, true) {
                    history.unaccounted = history.unaccounted.saturating_sub(1);
                }
            }
        }
    }
}

type Keep<'a> = dyn FnMut(&[Option<Arg<'_>>]) -> bool + 'a;

/// A copy lends its argument to a callback, so the arguments are gathered by nesting.
fn with_args(
    copies: &[Option<&Copied>],
    gathered: &[Option<Arg<'_>>],
    keep: &mut Keep<'_>,
) -> bool {
    let mut verdict = false;
    match copies.split_first() {
        None => verdict = keep(gathered),
        Some((None, rest)) => verdict = with_args(rest, &[gathered, &[None]].concat(), keep),
        Some((Some(copy), rest)) => {
            copy.with_arg(&mut |arg| {
                verdict = with_args(rest, &[gathered, &[Some(arg)]].concat(), keep)
            });
        }
    }
    verdict
}
