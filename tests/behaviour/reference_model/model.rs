//! What the engine should do, written as plainly as possible.

pub const REAL: u32 = 7777;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Value(u32),
    Pending,
    Panic,
    Failure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caller {
    Test,
    /// Another thread, through a share.
    Worker,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Const,
    Closure,
    SingleThreaded,
    Concurrent,
    Async,
    FromProperty,
    Once,
    Each(u32),
    Default,
    Real,
    Pending,
    Panicking,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub answer: Answer,
    pub value: u32,
    pub times: Option<(u32, u32)>,
    pub stores: bool,
    pub calls: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    Last,
    Overriding,
    Replacing,
}

#[derive(Clone, Debug)]
pub struct Expectation {
    pub id: usize,
    /// It matches keys below this.
    pub limit: u32,
    pub steps: Vec<Step>,
    pub placement: Placement,
    pub is_ordered: bool,
    pub is_observed: bool,
    /// It has an `inspect` that asserts that the key is not zero.
    pub asserts: bool,
}

impl Expectation {
    pub fn open_step(&self) -> Option<usize> {
        self.steps.iter().enumerate().position(|(index, step)| {
            let supply = match step.answer {
                Answer::Once => 1,
                Answer::Each(count) => count,
                _ if step.times.is_none() && index + 1 < self.steps.len() => 1,
                _ => u32::MAX,
            };
            step.calls < supply.min(step.times.map_or(u32::MAX, |(_, max)| max))
        })
    }

    pub fn is_met(&self) -> bool {
        self.steps.iter().all(|step| step.calls >= step.times.map_or(0, |(min, _)| min))
    }

    pub fn forbids(&self) -> bool {
        self.placement == Placement::Overriding
            && matches!(self.steps[..], [Step { times: Some((_, 0)), .. }])
    }
}

#[derive(Default)]
pub struct Model {
    pub queue: Vec<Expectation>,
    /// The id of the last ordered expectation that was called.
    pub reached: usize,
    /// The place in the sequence of a step that never came, and whose mock has been dropped.
    pub broken_at: Option<usize>,
    pub stored: u32,
    /// The expectation and key of each call that was observed.
    pub claimed: Vec<(usize, u32)>,
}

impl Model {
    pub fn add(&mut self, expectation: Expectation) {
        match expectation.placement {
            Placement::Last => self.queue.push(expectation),
            Placement::Overriding => self.queue.insert(0, expectation),
            Placement::Replacing => self.queue = vec![expectation],
        }
    }

    pub fn call(&mut self, key: u32, caller: Caller, is_partial: bool) -> Outcome {
        let is_open = |it: &Expectation| {
            it.forbids() || (it.open_step().is_some() && !(it.is_ordered && it.id < self.reached))
        };
        let Some(index) = self.queue.iter().position(|it| key < it.limit && is_open(it)) else {
            let is_blocked =
                self.queue.iter().any(|it| key < it.limit && it.placement != Placement::Overriding);
            return if is_partial && !is_blocked { Outcome::Value(REAL) } else { Outcome::Failure };
        };
        let chosen = &self.queue[index];
        let is_due = |it: &Expectation| {
            it.is_ordered && (self.reached..chosen.id).contains(&it.id) && !it.is_met()
        };
        let is_early =
            self.queue.iter().any(is_due) || self.broken_at.is_some_and(|id| id < chosen.id);
        let Some(step) = chosen.open_step().filter(|_| !(chosen.is_ordered && is_early)) else {
            return Outcome::Failure;
        };
        if chosen.is_ordered {
            self.reached = chosen.id;
        }
        let fails_assertion = chosen.asserts && key == 0;
        if chosen.is_observed && !fails_assertion {
            self.claimed.push((chosen.id, key));
        }
        let step = &mut self.queue[index].steps[step];
        step.calls += 1;
        if fails_assertion {
            return Outcome::Failure;
        } else if step.stores {
            self.stored = key;
        }
        match step.answer {
            Answer::SingleThreaded if caller == Caller::Worker => Outcome::Failure,
            Answer::Const => Outcome::Value(step.value),
            Answer::Each(_) => Outcome::Value(step.value + step.calls - 1),
            Answer::FromProperty => Outcome::Value(self.stored),
            Answer::Default => Outcome::Value(0),
            Answer::Real => Outcome::Value(REAL),
            Answer::Pending => Outcome::Pending,
            Answer::Panicking => Outcome::Panic,
            _ => Outcome::Value(step.value + key),
        }
    }
}
