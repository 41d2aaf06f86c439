//! One expectation: its matcher, its steps and how far through them it is.

use super::table::Table;
use crate::erased::{Answer, Arg, ArgTest, Lender, Observer, Refusal, SharedAnswer, Slot};
use crate::sequence::{Member, Place, Violation};
use crate::thread::ThreadKey;
use crate::times::TimesRange;
use std::panic::Location;
use std::sync::Arc;

/// Unique within a queue, and never reused.
pub(crate) type EntryId = usize;

pub(crate) struct Entry {
    pub set_up_at: &'static Location<'static>,
    pub set_up_by: ThreadKey,
    /// Lower ranks are asked first; overrides are negative.
    pub rank: isize,
    pub links: Option<Links>,
    pub matcher: Option<Slot<Matcher>>,
    /// Shows a call whether the matcher that it ran is still the entry's.
    pub matchers_set: usize,
    pub inspectors: Table<Slot<Observer>>,
    pub steps: Table<Step>,
    pub current_step: usize,
    pub places: Table<Place>,
    pub calls: usize,
    /// How many more calls need only be counted and given the current step's answer. A call that
    /// goes the long way works this out, and every builder clears it.
    pub routine_calls: usize,
}

/// An entry's neighbours among those that are not known to be used up.
#[derive(Clone, Copy)]
pub(crate) struct Links {
    pub previous: Option<EntryId>,
    pub next: Option<EntryId>,
}

pub(crate) enum Matcher {
    Predicates(Box<[ArgTest]>),
    Function(Observer),
    SingleThreadedFunction(Observer),
}

#[derive(Default)]
pub(crate) struct Step {
    pub times: Option<TimesRange>,
    pub calls: usize,
    pub is_closed: bool,
    /// Its `return_once` or `return_each` has nothing left.
    pub is_spent: bool,
    /// Its `return_each` is known to have a next value.
    pub is_primed: bool,
    pub response: Response,
    pub answer: Option<Slot<Answer>>,
    /// A `store_in`.
    pub setter: Option<Slot<ArgTest>>,
}

#[derive(Clone, Default)]
pub(crate) enum Response {
    #[default]
    Missing,
    /// The step's `answer`, for every call.
    Repeated,
    /// The step's `answer`, for one call.
    Once,
    /// The step's `answer`, while it has a next value.
    Each,
    Concurrent(Arc<SharedAnswer>),
    Lend(Arc<Lender>),
    Panic(Arc<String>),
    Real,
    Itself,
}

/// A step that has had too few calls.
pub(crate) struct Shortfall {
    pub step: usize,
    pub calls: usize,
    pub min: usize,
}

impl Matcher {
    #[inline(always)]
    pub fn accepts(&mut self, args: &[Arg<'_>]) -> Result<bool, Refusal> {
        match self {
            Self::Predicates(tests) => {
                let (mut tests, mut args) = (&**tests, args);
                while let ([test, other_tests @ ..], [arg, other_args @ ..]) = (tests, args) {
                    if !test.eval(arg) {
                        return Ok(false);
                    }
                    (tests, args) = (other_tests, other_args);
                }
                Ok(true)
            }
            Self::Function(function) | Self::SingleThreadedFunction(function) => function.run(args),
        }
    }
}

impl Step {
    #[inline(always)]
    pub fn most_calls(&self) -> usize {
        match (&self.times, &self.response) {
            (Some(times), _) => times.max,
            (None, Response::Each) => usize::MAX,
            (None, _) if self.is_closed => 1,
            (None, _) => usize::MAX,
        }
    }

    #[inline(always)]
    pub fn is_over(&self) -> bool {
        self.is_spent || self.calls >= self.most_calls()
    }
}

impl Entry {
    pub fn new(set_up_at: &'static Location<'static>, rank: isize) -> Self {
        let mut steps = Table::default();
        steps.push(Step::default());
        Self {
            set_up_at,
            set_up_by: crate::thread::current(),
            rank,
            links: None,
            matcher: None,
            matchers_set: 0,
            inspectors: Table::default(),
            steps,
            current_step: 0,
            places: Table::default(),
            calls: 0,
            routine_calls: 0,
        }
    }

    /// The step that the builders edit.
    pub fn last_step(&mut self) -> &mut Step {
        self.steps.at(self.steps.len() - 1)
    }

    /// Moves past finished steps, and says whether one is left.
    #[inline(always)]
    pub fn has_step_left(&mut self) -> bool {
        while self.steps.at(self.current_step).is_over() {
            if self.current_step + 1 == self.steps.len() {
                return false;
            }
            self.current_step += 1;
        }
        true
    }

    /// `overriding().never()` would otherwise be used up from the start, and forbid nothing.
    pub fn is_prohibition(&mut self) -> bool {
        self.rank < 0 && self.steps.len() == 1 && self.last_step().most_calls() == 0
    }

    /// The later member that one of the entry's sequences has moved on to.
    pub fn passed_by(&self) -> Option<Member> {
        self.places.iter().find_map(|place| match place.check() {
            Err(Violation::TooLate { reached }) => Some(reached),
            _ => None,
        })
    }

    pub fn shortfall(&self) -> Option<Shortfall> {
        self.steps.iter().enumerate().find_map(|(index, step)| {
            let min = step.times.map_or(0, |times| times.min);
            (step.calls < min).then_some(Shortfall { step: index, calls: step.calls, min })
        })
    }

    /// Tells the entry's sequences whether they may move past it.
    #[inline(always)]
    pub fn publish_progress(&self) {
        if self.places.len() > 0 {
            let is_satisfied = self.shortfall().is_none();
            self.places.iter().for_each(|place| place.set_satisfied(is_satisfied));
        }
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        // An expectation that was reset or replaced must not hold its sequences up.
        self.places.iter().for_each(|place| place.set_satisfied(true));
    }
}
