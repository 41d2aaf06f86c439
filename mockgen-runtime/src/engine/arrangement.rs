//! The edits that builders make to an expectation.
//!
//! Each edit takes the lock, so a builder can be alive while another handle is called or reset.

use super::expectation::{Expectation, Step, Unfinished};
use super::line::Line;
use super::matcher::Matcher;
use super::mock::Queues;
use super::queue::{ExpectationId, Queue};
use super::sequence::Member;
use super::{
    Answer, Closure, Failure, HandleId, MatcherKind, MockState, Origin, QueueId, Remembered,
    Sequence, TimesRange, Turns,
};
use crate::erased::{current_thread, MayBorrow};
use crate::types::{MethodRef, Output};
use std::panic::Location;
use std::sync::Arc;

/// A builder that cannot mean anything where it stands.
#[derive(Clone, Copy)]
pub enum Misuse {
    Removed,
    MayBorrow(MayBorrow),
    MatcherAfterThen,
    EndlessStep,
    NotChainable,
    ErrorNotClone,
    OutOfRange(i32),
}

impl From<MayBorrow> for Misuse {
    fn from(reason: MayBorrow) -> Self {
        Self::MayBorrow(reason)
    }
}

/// The address of an expectation that is being built. Dropping it finishes the expectation.
pub struct Arrangement {
    pub(crate) mock: Arc<MockState>,
    queue: QueueId,
    id: ExpectationId,
    location: &'static Location<'static>,
}

impl Arrangement {
    #[track_caller]
    pub fn new(mock: Arc<MockState>, queue: QueueId, handle: HandleId) -> Self {
        let (location, thread) = (Location::caller(), current_thread());
        let id = mock.lock().at(queue).push(|rank| Expectation {
            origin: Origin { location, label: None },
            rank,
            is_live: true,
            matcher: None,
            matchers_set: 0,
            inspectors: Vec::new(),
            steps: vec![Step::default()],
            current_step: 0,
            definition: 0,
            places: Vec::new(),
            unfinished: Some(Unfinished {
                thread,
                handle,
                provisional_calls: Vec::new(),
                withheld: None,
            }),
        });
        Self { mock, queue, id, location }
    }

    pub fn method(&self) -> MethodRef {
        self.mock.method(self.queue)
    }

    pub fn origin(&self) -> Origin {
        let mut queues = self.mock.lock();
        let known = queues.at(self.queue).get(self.id).map(|it| it.origin.clone());
        known.unwrap_or(Origin { location: self.location, label: None })
    }

    /// Whatever `change` returns is dropped after the unlock, and so is `change` if it never runs.
    fn edit_queue<T>(&self, change: impl FnOnce(&mut Queue) -> T) -> Result<T, Misuse> {
        let mut queues = self.mock.lock();
        let queue = queues.at(self.queue);
        queue.get(self.id).ok_or(Misuse::Removed)?;
        let result = change(queue);
        if let Some(expectation) = queue.get(self.id) {
            expectation.publish_progress();
            queue.revive(self.id);
        }
        self.mock.note_edit(&mut queues);
        Ok(result)
    }

    fn edit<T>(&self, change: impl FnOnce(&mut Expectation) -> T) -> Result<T, Misuse> {
        self.edit_queue(|queue| queue.get(self.id).map(change))?.ok_or(Misuse::Removed)
    }

    /// An edit that changes which calls it takes or how many, so that earlier refusals are moot.
    fn redefine<T>(&self, change: impl FnOnce(&mut Expectation) -> T) -> Result<T, Misuse> {
        self.edit(|expectation| {
            expectation.definition += 1;
            if let Some(unfinished) = &mut expectation.unfinished {
                unfinished.withheld = None;
            }
            change(expectation)
        })
    }

    pub fn set_matcher(&self, kind: MatcherKind, closure: Closure) -> Result<(), Misuse> {
        let mut matcher = Some(Matcher { kind, line: Line::new(closure) });
        let is_set = self.redefine(|expectation| {
            let is_first_step = expectation.steps.len() == 1;
            if is_first_step {
                expectation.undo_provisional_calls(0);
                expectation.release_waiters();
                expectation.matchers_set += 1;
                std::mem::swap(&mut expectation.matcher, &mut matcher);
            }
            is_first_step
        })?;
        is_set.then_some(()).ok_or(Misuse::MatcherAfterThen)
    }

    pub fn add_inspector(&self, closure: Closure) -> Result<(), Misuse> {
        self.edit(|expectation| expectation.inspectors.push(Turns::new(closure))).map(drop)
    }

    pub fn set_setter(&self, closure: Closure) -> Result<(), Misuse> {
        self.edit(|it| it.last_step().setter.replace(Turns::new(closure))).map(drop)
    }

    pub fn set_answer(&self, answer: Answer) -> Result<(), Misuse> {
        if let (Answer::Itself, Output::Invariant | Output::Other) =
            (&answer, self.method().info().output)
        {
            return Err(Misuse::NotChainable);
        }
        let replaced = self.redefine(|expectation| {
            if let Answer::Missing = expectation.last_step().answer {
                expectation.undo_provisional_calls(expectation.steps.len() - 1);
            }
            let step = expectation.last_step();
            step.is_spent = false;
            std::mem::replace(&mut step.answer, answer)
        });
        replaced.map(drop)
    }

    pub fn set_times(&self, times: TimesRange) -> Result<(), Misuse> {
        self.set_count(times, false)
    }

    pub fn forbid(&self) -> Result<(), Misuse> {
        self.set_count(TimesRange::from(0), true)
    }

    fn set_count(&self, times: TimesRange, is_never: bool) -> Result<(), Misuse> {
        let set = self.redefine(|expectation| {
            let step = expectation.last_step();
            (step.times, step.is_never) = (Some(times), is_never);
            // Calls from elsewhere that this count does not allow came before it was finished.
            if step.calls > times.max {
                expectation.undo_provisional_calls(expectation.steps.len() - 1);
            }
        });
        set.map(drop)
    }

    pub fn open_step(&self) -> Result<(), Misuse> {
        let is_endless = self.redefine(|expectation| {
            let step = expectation.last_step();
            step.is_closed = true;
            let ends_by_itself = matches!(step.answer, Answer::Once(_) | Answer::Each(_));
            let is_endless = step.most_calls() == usize::MAX && !ends_by_itself;
            expectation.steps.push(Step::default());
            is_endless
        })?;
        (!is_endless).then_some(()).ok_or(Misuse::EndlessStep)
    }

    pub fn join(&self, sequence: &mut Sequence) -> Result<(), Misuse> {
        let joined = self.edit(|expectation| {
            if !expectation.places.iter().any(|place| sequence.holds(place)) {
                let (method, origin) = (self.method(), expectation.origin.clone());
                let member = Member { method, origin, is_satisfied: false };
                expectation.places.push(sequence.append(member));
            }
        });
        joined.map(drop)
    }

    pub fn set_label(&self, label: Arc<str>) -> Result<(), Misuse> {
        let set = self.edit(|expectation| {
            expectation.origin.label = Some(label);
            expectation
                .places
                .iter()
                .for_each(|place| place.set_origin(expectation.origin.clone()));
        });
        set.map(drop)
    }

    pub fn move_to_front(&self) -> Result<(), Misuse> {
        self.edit_queue(|queue| queue.move_to_front(self.id))
    }

    pub fn remove_earlier(&self) -> Result<(), Misuse> {
        self.edit_queue(|queue| queue.remove_before(self.id)).map(drop)
    }

    /// No builder of this expectation can be in use any more.
    pub fn finish(&self) {
        let mut queues = self.mock.lock();
        let expectation = queues.at(self.queue).get(self.id);
        if let Some(unfinished) = expectation.and_then(|it| it.unfinished.take()) {
            if let Some(failure) = unfinished.withheld {
                queues.remember(Remembered::Withheld(failure));
            }
            self.mock.note_edit(&mut queues);
        }
    }
}

impl Drop for Arrangement {
    fn drop(&mut self) {
        self.finish();
    }
}

impl MockState {
    pub(super) fn note_edit(&self, queues: &mut Queues) {
        queues.edits += 1;
        if queues.waiting_calls > 0 {
            self.edited.notify_all();
        }
    }

    /// One withheld failure is enough, and a poller may bring thousands.
    pub(super) fn should_withhold(&self, queue: QueueId, id: ExpectationId) -> bool {
        let mut queues = self.lock();
        let expectation = queues.at(queue).get(id);
        expectation.is_some_and(|it| it.unfinished.as_ref().is_none_or(|it| it.withheld.is_none()))
    }

    pub(super) fn withhold(
        &self,
        queue: QueueId,
        id: ExpectationId,
        definition: u64,
        failure: Box<Failure>,
    ) {
        let mut queues = self.lock();
        match queues.at(queue).get(id).filter(|it| it.definition == definition) {
            Some(Expectation { unfinished: Some(unfinished), .. }) => {
                unfinished.withheld = Some(failure)
            }
            Some(_) => queues.remember(Remembered::Withheld(failure)),
            None => {}
        }
    }
}
