//! One expectation: its matcher, its steps, and how far through them it is.

use super::matcher::{Matcher, MatcherKind};
use super::sequence::{Member, Place};
use super::{Failure, HandleId, Origin, TimesRange, Turns, Violation};
use crate::erased::{Code, Lendable, Portable, Question, Views};
use crate::types::{LentDefault, Refusal, Variable};
use std::any::Any;
use std::sync::Arc;
use std::thread::ThreadId;

/// Something that a builder was given, beside the code that knows its type.
pub struct Closure {
    pub state: Portable,
    pub code: Code,
    /// For `returning_async` on an `async fn`: makes the reply of the future's output.
    pub output: Option<Code>,
    /// For `return_each`: whether the iterator has a value left.
    pub has_next: Option<fn(&mut dyn Any) -> bool>,
}

impl Closure {
    pub fn new(state: Portable, code: Code) -> Self {
        Self { state, code, output: None, has_next: None }
    }

    #[inline(always)]
    pub(super) fn ask(
        &mut self,
        views: &Views<'_>,
        question: Question<'_>,
    ) -> Result<bool, Refusal> {
        match self.state.get_mut() {
            Some(state) => Ok(self.code.ask(state, views, question)),
            None => Err(Refusal::WrongThread),
        }
    }
}

/// Every call clones one and passes it on, so each variant is one thin pointer at most.
#[derive(Clone, Default)]
pub enum Answer {
    #[default]
    Missing,
    /// A closure or a value, for every call.
    Repeated(Arc<Turns<Closure>>),
    Once(Arc<Turns<Closure>>),
    /// An iterator.
    Each(Arc<Turns<Closure>>),
    /// Each call gets its own reference to the closure, and so waits for no other.
    Concurrent(Arc<Box<dyn Fn() -> Closure + Send + Sync>>),
    Lend(Arc<Lender>),
    /// An `async fn` never finishes.
    Pending,
    Panic(Arc<String>),
    Real,
    Itself,
}

/// Answers with a reference into the mock.
pub struct Lender {
    pub source: LoanSource,
    /// Makes the reply of a `Borrow`.
    pub code: Code,
}

pub enum LoanSource {
    /// It is `Sync` and is lent as `&T`, so no loan stands in the way of another.
    Constant(Arc<Lendable>),
    Variable {
        variable: Arc<Variable>,
        is_exclusive: bool,
    },
    Default(LentDefault),
}

impl LoanSource {
    pub fn of(value: Portable, is_exclusive: bool) -> Self {
        match value.is_shareable() && !is_exclusive {
            true => Self::Constant(Lendable::new(value)),
            false => Self::Variable { variable: Variable::new(value), is_exclusive },
        }
    }
}

impl Answer {
    /// Whether giving it uses nothing up.
    pub(super) fn is_repeatable(&self) -> bool {
        matches!(self, Self::Repeated(_) | Self::Concurrent(_) | Self::Lend(_))
    }
}

#[derive(Default)]
pub(super) struct Step {
    pub times: Option<TimesRange>,
    /// The count was given as `never()`.
    pub is_never: bool,
    pub calls: usize,
    pub is_closed: bool,
    /// Its `return_once` or `return_each` has nothing left.
    pub is_spent: bool,
    pub answer: Answer,
    /// A `store_in`.
    pub setter: Option<Arc<Turns<Closure>>>,
}

impl Step {
    #[inline(always)]
    pub fn most_calls(&self) -> usize {
        match (&self.times, &self.answer) {
            (Some(times), _) => times.max,
            (None, Answer::Each(_)) => usize::MAX,
            (None, _) if self.is_closed => 1,
            (None, _) => usize::MAX,
        }
    }

    #[inline(always)]
    pub fn is_over(&self) -> bool {
        self.is_spent || self.calls >= self.most_calls()
    }
}

/// An expectation's builder may still be in use: nothing marks the end of a chain.
///
/// A call from the same thread, or through the same handle, cannot be in the middle of it. Any
/// other call might be, so what it does to the expectation is undone if the builder goes on.
pub(super) struct Unfinished {
    pub thread: ThreadId,
    pub handle: HandleId,
    /// The steps' calls that came from elsewhere, counted by step.
    pub provisional_calls: Vec<usize>,
    /// A call that the expectation would have failed. It is a failure only if no more is built.
    pub withheld: Option<Box<Failure>>,
}

pub(super) struct Expectation {
    pub origin: Origin,
    /// Lower ranks are asked first; overrides are negative.
    pub rank: isize,
    /// It is among its queue's candidates.
    pub is_live: bool,
    pub matcher: Option<Matcher>,
    /// Shows a call whether the matcher that it asked is still the expectation's.
    pub matchers_set: u64,
    pub inspectors: Vec<Arc<Turns<Closure>>>,
    pub steps: Vec<Step>,
    pub current_step: usize,
    pub places: Vec<Place>,
    /// Counts the edits of its matcher, counts and answers.
    pub definition: u64,
    pub unfinished: Option<Unfinished>,
}

/// A step that has had too few calls.
#[derive(Clone, Copy)]
pub struct Shortfall {
    pub step: usize,
    pub steps: usize,
    pub calls: usize,
    pub min: usize,
}

impl Expectation {
    pub fn calls(&self) -> usize {
        self.steps.iter().map(|step| step.calls).sum()
    }

    pub fn matcher_kind(&self) -> Option<MatcherKind> {
        self.matcher.as_ref().map(|matcher| matcher.kind)
    }

    /// For when it is removed, or its matcher is replaced: calls must not wait for the old one.
    pub fn release_waiters(&mut self) {
        if let Some(matcher) = &mut self.matcher {
            matcher.line.wake_waiters();
        }
    }

    /// The step that the builders edit.
    pub fn last_step(&mut self) -> &mut Step {
        let last = self.steps.len() - 1;
        &mut self.steps[last]
    }

    /// Moves past finished steps to the one that takes the next call, if one is left.
    pub fn step_left(&mut self) -> Option<&mut Step> {
        let steps = self.steps.as_mut_slice();
        while steps[self.current_step].is_over() {
            if self.current_step + 1 == steps.len() {
                return None;
            }
            self.current_step += 1;
        }
        Some(&mut steps[self.current_step])
    }

    /// Whether a call should ask its matcher.
    #[inline(always)]
    pub fn is_available(&mut self) -> bool {
        match self.step_left() {
            Some(_) => self.places.is_empty() || self.passed_by().is_none(),
            None => self.is_prohibition(),
        }
    }

    /// `overriding().never()` would otherwise be used up from the start, and forbid nothing.
    pub fn is_prohibition(&self) -> bool {
        self.rank < 0 && matches!(&self.steps[..], [Step { is_never: true, .. }])
    }

    /// Nothing has been said of it but, perhaps, its place in the queue.
    pub fn is_bare(&self) -> bool {
        self.matcher.is_none()
            && self.inspectors.is_empty()
            && matches!(
                &self.steps[..],
                [Step { times: None, answer: Answer::Missing, setter: None, .. }]
            )
    }

    /// The later member that one of its sequences has moved on to.
    pub fn passed_by(&self) -> Option<Member> {
        self.places.iter().find_map(|place| match place.check() {
            Err(Violation::TooLate { reached }) => Some(reached),
            _ => None,
        })
    }

    pub fn shortfall(&self) -> Option<Shortfall> {
        self.steps.iter().enumerate().find_map(|(index, step)| {
            let (min, steps) = (step.times.map_or(0, |times| times.min), self.steps.len());
            (step.calls < min).then_some(Shortfall { step: index, steps, calls: step.calls, min })
        })
    }

    /// Tells its sequences whether they may move past it.
    pub fn publish_progress(&self) {
        if !self.places.is_empty() {
            let is_satisfied = self.shortfall().is_none();
            self.places.iter().for_each(|place| place.set_satisfied(is_satisfied));
        }
    }

    /// The current step is about to count a call that [may be taken back](Unfinished).
    pub fn note_provisional_call(&mut self) {
        if let Some(unfinished) = &mut self.unfinished {
            unfinished.provisional_calls.resize(self.steps.len(), 0);
            unfinished.provisional_calls[self.current_step] += 1;
        }
    }

    /// Takes back the calls that came from elsewhere while it was being built, from `step` on.
    pub fn undo_provisional_calls(&mut self, step: usize) {
        let Some(unfinished) = &mut self.unfinished else { return };
        let undone = unfinished.provisional_calls.iter_mut().zip(&mut self.steps).enumerate();
        for (index, (calls, step)) in undone.skip(step).filter(|(_, (calls, _))| **calls > 0) {
            step.calls -= std::mem::take(calls);
            self.current_step = self.current_step.min(index);
        }
    }
}

impl Drop for Expectation {
    fn drop(&mut self) {
        // One that was reset or replaced must not hold its sequences up.
        self.places.iter().for_each(|place| place.set_satisfied(true));
    }
}
