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
    pub inspectors: Table<Slot<Observer>>,
    pub steps: Table<Step>,
    pub current_step: usize,
    pub places: Table<Place>,
    /// How many more calls the current step is known to allow. Every builder clears it.
    pub open_calls: usize,
    /// Those calls need only be counted and answered, as the last one that went the long way found.
    pub is_routine: bool,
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
                let mut tests = &**tests;
                let mut args = args;
                while let [test, other_tests @ ..] = tests {
                    let [arg, other_args @ ..] = args else { break };
                    if !test.eval(arg) {
                        return Ok(false);
                    }
                    tests = other_tests;
                    args = other_args;
                }
                Ok(true)
            }
            Self::Function(function) | Self::SingleThreadedFunction(function) => function.run(args),
        }
    }
}

impl Step {
    pub fn most_calls(&self) -> usize {
        match (&self.times, &self.response) {
            (Some(times), _) => times.max,
            (None, Response::Each) => usize::MAX,
            (None, _) if self.is_closed => 1,
            (None, _) => usize::MAX,
        }
    }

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
            inspectors: Table::default(),
            steps,
            current_step: 0,
            places: Table::default(),
            open_calls: 0,
            is_routine: false,
        }
    }

    pub fn next(&self) -> Option<EntryId> {
        match self.links {
            Some(Links { next, .. }) => next,
            None => None,
        }
    }

    pub fn calls(&self) -> usize {
        self.steps.iter().map(|step| step.calls).sum()
    }

    /// The step that the builders edit.
    pub fn last_step(&mut self) -> &mut Step {
        self.steps.at(self.steps.len() - 1)
    }

    /// Moves past finished steps, and says whether one is left.
    pub fn has_step_left(&mut self) -> bool {
        while self.steps.at(self.current_step).is_over() {
            self.is_routine = false;
            if self.current_step + 1 == self.steps.len() {
                return false;
            }
            self.current_step += 1;
        }
        true
    }

    /// Whether a call should ask its matcher.
    #[inline(never)]
    pub fn is_available(&mut self) -> bool {
        if !self.has_step_left() {
            return self.is_prohibition();
        } else if self.places.len() > 0 {
            return self.passed_by().is_none();
        }
        let step = self.steps.at(self.current_step);
        self.open_calls = step.most_calls() - step.calls;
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
