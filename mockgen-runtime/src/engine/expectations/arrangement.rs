//! The edits that builders make to an expectation.
//!
//! Each edit takes the lock, so a builder can be alive while another handle is called or reset.

use super::stub::Step;
use super::unfinished::SetUp;
use super::{Answer, Closure, Matcher, MatcherKind, Queue, Sequence, Stub, StubId, TimesRange};
use crate::engine::{HandleId, Lock, MockState, Origin, QueueId};
use crate::erased::MayBorrow;
use crate::info::{MethodRef, Output};
use std::panic::Location;
use std::sync::Arc;

/// A mistake in a chain of builders, which shows only at run time.
#[derive(Clone, Copy)]
pub enum Misuse {
    Removed,
    MayBorrow(MayBorrow),
    MatcherAfterThen,
    EndlessStep,
    NotChainable,
    ErrorNotClone,
    /// The number does not fit the type of this name.
    OutOfRange(i32, &'static str),
}

impl From<MayBorrow> for Misuse {
    fn from(reason: MayBorrow) -> Self {
        Self::MayBorrow(reason)
    }
}

/// A builder's reference to the expectation that it sets up. Dropping it ends the set-up.
pub struct Arrangement {
    pub(crate) mock: Arc<MockState>,
    queue: QueueId,
    id: StubId,
    location: &'static Location<'static>,
}

impl Arrangement {
    #[track_caller]
    pub fn new(mock: Arc<MockState>, queue: QueueId, handle: HandleId) -> Self {
        let location = Location::caller();
        let stub = Stub::new(Origin { location, label: None }, SetUp::new(handle));
        let id = mock.lock().at(queue).push(stub);
        Self { mock, queue, id, location }
    }

    pub fn method(&self) -> MethodRef {
        self.mock.method(self.queue)
    }

    pub fn origin(&self) -> Origin {
        let known = self.mock.lock().at(self.queue).get(self.id).map(|stub| stub.origin.clone());
        known.unwrap_or(Origin { location: self.location, label: None })
    }

    /// Runs `change` under the lock. The test's closures must not be dropped there, so `change`
    /// returns any that it removes. If `change` never runs, it is dropped after the unlock too.
    fn edit_queue<T>(&self, change: impl FnOnce(&mut Queue) -> T) -> Result<T, Misuse> {
        let mut queues = self.mock.lock();
        let queue = queues.at(self.queue);
        queue.get(self.id).ok_or(Misuse::Removed)?;
        let result = change(queue);
        if let Some(stub) = queue.get(self.id) {
            stub.places
                .iter()
                .for_each(|place| place.describe(&stub.origin, stub.matcher.as_ref()));
            stub.tell_sequences();
        }
        queue.revive(self.id);
        queue.edits += 1;
        Ok(result)
    }

    fn edit<T>(&self, change: impl FnOnce(&mut Stub) -> T) -> Result<T, Misuse> {
        self.edit_queue(|queue| change(queue.get(self.id).expect("`edit_queue` found it")))
    }

    /// As `edit`, for a change to the matcher, a count or an answer. Those can change how a waiting
    /// call ends.
    fn revise<T>(&self, change: impl FnOnce(&mut Stub) -> T) -> Result<T, Misuse> {
        self.edit(|stub| {
            stub.set_up.revise();
            change(stub)
        })
    }

    pub fn set_matcher(&self, kind: MatcherKind, closure: Closure) -> Result<(), Misuse> {
        let mut matcher = Some(Matcher { kind, closure: Lock::new(closure) });
        self.revise(|stub| {
            if stub.steps.len() > 1 {
                return Err(Misuse::MatcherAfterThen);
            }
            stub.undo_provisional_calls(0);
            std::mem::swap(&mut stub.matcher, &mut matcher);
            Ok(())
        })?
    }

    pub fn add_inspector(&self, closure: Closure) -> Result<(), Misuse> {
        self.edit(|stub| stub.inspectors.push(Lock::new(closure)))
    }

    /// `capture` returns no builder, so it ends the set-up.
    pub fn add_capture(&self, closure: Closure) -> Result<(), Misuse> {
        self.edit(|stub| stub.captures.push(Lock::new(closure)))?;
        self.finish();
        Ok(())
    }

    pub fn set_setter(&self, closure: Closure) -> Result<(), Misuse> {
        self.edit(|stub| stub.last_step().setter.replace(Lock::new(closure))).map(drop)
    }

    pub fn set_answer(&self, answer: Answer) -> Result<(), Misuse> {
        if matches!(answer, Answer::Itself) && self.method().info().output != Output::Receiver {
            return Err(Misuse::NotChainable);
        }
        let replaced = self.revise(|stub| {
            if let Answer::Missing = stub.last_step().answer {
                stub.undo_provisional_calls(stub.steps.len() - 1);
            }
            let step = stub.last_step();
            step.is_spent = false;
            std::mem::replace(&mut step.answer, answer)
        });
        replaced.map(drop)
    }

    pub fn set_times(&self, times: TimesRange) -> Result<(), Misuse> {
        self.revise(|stub| set_count(stub, times).is_never = false)
    }

    pub fn forbid(&self) -> Result<(), Misuse> {
        self.revise(|stub| set_count(stub, TimesRange::from(0)).is_never = true)
    }

    pub fn open_step(&self) -> Result<(), Misuse> {
        self.revise(|stub| {
            let step = stub.last_step();
            step.is_closed = true;
            let ends_by_itself = matches!(step.answer, Answer::Once(_) | Answer::Each(_));
            let is_endless = step.most_calls() == usize::MAX && !ends_by_itself;
            stub.steps.push(Step::default());
            if is_endless {
                Err(Misuse::EndlessStep)
            } else {
                Ok(())
            }
        })?
    }

    pub fn join(&self, sequence: &mut Sequence) -> Result<(), Misuse> {
        self.edit(|stub| {
            if !stub.places.iter().any(|place| sequence.holds(place)) {
                stub.places.push(sequence.append(self.method(), stub.origin.clone()));
            }
        })
    }

    pub fn set_label(&self, label: Arc<str>) -> Result<(), Misuse> {
        self.edit(|stub| stub.origin.label = Some(label))
    }

    pub fn move_to_front(&self) -> Result<(), Misuse> {
        self.edit_queue(|queue| queue.move_to_front(self.id))
    }

    pub fn remove_earlier(&self) -> Result<(), Misuse> {
        let origin = self.origin();
        let (mut removed, _forgotten) = self.edit_queue(|queue| {
            let removed = queue.remove_before(self.id);
            removed.iter().for_each(Stub::leave_sequences);
            let forgotten = queue.note_replaced(&removed, &origin);
            (removed, forgotten)
        })?;
        let withheld = removed.iter_mut().flat_map(|stub| stub.set_up.finish());
        self.mock.remember_all(self.mock.lock(), withheld.collect());
        Ok(())
    }

    /// Ends the set-up. The caller knows that no builder of this expectation is in use any more.
    pub fn finish(&self) {
        let mut queues = self.mock.lock();
        let withheld = queues.at(self.queue).get(self.id).map(|stub| stub.set_up.finish());
        self.mock.remember_all(queues, withheld.unwrap_or_default());
    }
}

fn set_count(stub: &mut Stub, times: TimesRange) -> &mut Step {
    // If other threads have already made more calls than this count allows, those came before the
    // set-up was complete. So they do not count.
    if stub.last_step().calls > times.max {
        stub.undo_provisional_calls(stub.steps.len() - 1);
    }
    let step = stub.last_step();
    step.times = Some(times);
    step
}

impl Drop for Arrangement {
    fn drop(&mut self) {
        self.finish();
    }
}
