//! One expectation: its matcher, its steps, and how far through them it is.

use super::sequence::Place;
use super::unfinished::SetUp;
use super::{Answer, Closure, Matcher, Member, TimesRange, Violation};
use crate::engine::{Lock, Origin, UsedUp};
use std::sync::Arc;

/// The part of an expectation between two `then()`s.
#[derive(Default)]
pub struct Step {
    pub times: Option<TimesRange>,
    /// The count was given as `never()`.
    pub is_never: bool,
    pub calls: usize,
    /// `then()` follows it.
    pub is_closed: bool,
    /// Its `return_once` or `return_each` has nothing left.
    pub is_spent: bool,
    pub answer: Answer,
    /// A `store_in`.
    pub setter: Option<Arc<Lock<Closure>>>,
}

impl Step {
    pub fn fewest_calls(&self) -> usize {
        self.times.map_or(0, |times| times.min)
    }

    pub fn most_calls(&self) -> usize {
        match (&self.times, &self.answer) {
            (Some(times), _) => times.max,
            (None, Answer::Each(_)) => usize::MAX,
            (None, _) if self.is_closed => 1,
            (None, _) => usize::MAX,
        }
    }

    fn is_over(&self) -> bool {
        self.is_spent || self.calls >= self.most_calls()
    }

    pub fn is_met(&self) -> bool {
        self.calls >= self.fewest_calls()
    }
}

pub struct Stub {
    pub origin: Origin,
    /// A call tries lower ranks first. Overrides are negative.
    pub rank: isize,
    pub matcher: Option<Matcher>,
    /// The closures of `inspect`.
    pub inspectors: Vec<Arc<Lock<Closure>>>,
    /// The closures of `capture`.
    pub captures: Vec<Arc<Lock<Closure>>>,
    /// There is always at least one.
    pub steps: Vec<Step>,
    /// The steps before this one are over.
    current_step: usize,
    /// The steps before this one have had enough calls.
    first_unmet_step: usize,
    /// Its places in sequences.
    pub(super) places: Vec<Place>,
    /// A `#[verified]` function has checked its count, so dropping the mock does not do so again.
    pub is_verified: bool,
    pub set_up: SetUp,
}

/// A step that has had too few calls.
#[derive(Clone, Copy)]
pub struct Shortfall {
    pub step: usize,
    pub steps: usize,
    pub calls: usize,
    pub min: usize,
}

impl Stub {
    pub(super) fn new(origin: Origin, set_up: SetUp) -> Self {
        Self {
            origin,
            rank: 0,
            matcher: None,
            inspectors: Vec::new(),
            captures: Vec::new(),
            steps: vec![Step::default()],
            current_step: 0,
            first_unmet_step: 0,
            places: Vec::new(),
            is_verified: false,
            set_up,
        }
    }

    pub fn is_override(&self) -> bool {
        self.rank < 0
    }

    /// The step that the builders edit.
    pub fn last_step(&mut self) -> &mut Step {
        self.steps.last_mut().expect("a stub has a step")
    }

    /// The index of the step that takes the next call, if any step is left.
    pub fn next_step(&mut self) -> Option<usize> {
        while self.steps[self.current_step].is_over() {
            if self.current_step + 1 == self.steps.len() {
                return None;
            }
            self.current_step += 1;
        }
        Some(self.current_step)
    }

    /// Whether a call should ask its matcher.
    pub fn is_available(&mut self) -> bool {
        match self.next_step() {
            Some(_) => self.passed_by().is_none(),
            None => self.is_prohibition(),
        }
    }

    /// Whether this is `overriding().never()`. That needs a rule of its own: an override that
    /// allows no call is used up from the start, and so would forbid nothing.
    pub fn is_prohibition(&self) -> bool {
        self.is_override() && matches!(&self.steps[..], [Step { is_never: true, .. }])
    }

    /// The later member that one of its sequences has moved on to.
    fn passed_by(&self) -> Option<Member> {
        self.places.iter().find_map(Place::passed_by)
    }

    pub fn is_due(&self) -> bool {
        self.places.iter().any(Place::is_due)
    }

    pub fn due_in_its_sequences(&self) -> Option<Member> {
        self.places.iter().find_map(Place::due)
    }

    /// Moves its sequences on to it, if all of them allow that.
    pub fn take_its_turn(&self) -> Result<(), Violation> {
        self.places.iter().try_for_each(Place::check)?;
        self.places.iter().try_for_each(Place::visit)
    }

    pub fn count_call(&mut self, step: usize) {
        let step = &mut self.steps[step];
        step.calls += 1;
        step.is_spent = matches!(step.answer, Answer::Once(_));
        self.tell_sequences();
    }

    pub(super) fn uncount_calls(&mut self, step: usize, calls: usize) {
        self.steps[step].calls -= calls;
        self.current_step = self.current_step.min(step);
        self.first_unmet_step = self.first_unmet_step.min(step);
    }

    /// The first step that has had too few calls.
    pub fn shortfall(&mut self) -> Option<Shortfall> {
        // A builder may still raise the last step's count, so that one is never left behind.
        while self.first_unmet_step + 1 < self.steps.len()
            && self.steps[self.first_unmet_step].is_met()
        {
            self.first_unmet_step += 1;
        }
        let (step, steps) = (&self.steps[self.first_unmet_step], self.steps.len());
        let (calls, min) = (step.calls, step.fewest_calls());
        (calls < min).then_some(Shortfall { step: self.first_unmet_step, steps, calls, min })
    }

    /// Tells its sequences whether they may move past it.
    pub(super) fn tell_sequences(&mut self) {
        if !self.places.is_empty() {
            let is_satisfied = self.shortfall().is_none();
            self.places.iter().for_each(|place| place.set_satisfied(is_satisfied));
        }
    }

    /// Lets its sequences go on without it, because the test has removed it on purpose. A stub that
    /// is just dropped with its mock still blocks them, since its call never came.
    pub fn leave_sequences(&self) {
        self.places.iter().for_each(|place| place.set_satisfied(true));
    }

    /// Why it takes no more calls, or `None` if it still does.
    pub fn used_up(&mut self) -> Option<UsedUp> {
        let has_step_left = self.next_step().is_some();
        let calls = self.steps.iter().map(|step| step.calls).sum();
        let passed = self.passed_by().map(UsedUp::Passed);
        let step = self.last_step();
        let allows_more = step.calls < step.most_calls();
        match step.answer {
            _ if has_step_left => passed,
            _ if calls == 0 && step.is_never => Some(UsedUp::Never),
            _ if calls == 0 && !allows_more => Some(UsedUp::ZeroTimes),
            Answer::Once(_) if step.is_spent => {
                passed.filter(|_| allows_more).or(Some(UsedUp::Once { calls, allows_more }))
            }
            Answer::Each(_) if step.is_spent => Some(UsedUp::Each { calls }),
            _ => Some(UsedUp::Count { calls }),
        }
    }
}
