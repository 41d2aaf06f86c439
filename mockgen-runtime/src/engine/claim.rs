//! An entry takes a call the long way: in its sequences, with its observers, or for the last time.

use super::entry::{EntryId, Response};
use super::search::{Detour, Stop};
use super::ticket::Work;
use super::{Call, Queue, Trouble};
use crate::erased::{Answer, Held};
use crate::info::Output;
use crate::sequence::{Place, Violation};

/// A call that an entry has taken and counted.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub step: usize,
    /// The expectation cannot answer after all.
    pub trouble: Option<Trouble>,
    pub has_observers: bool,
    pub should_record: bool,
}

impl Call<'_, '_> {
    /// The entry matches and is available.
    pub(super) fn claim(&self, queue: &mut Queue, id: EntryId, detour: &mut Detour<'_>) -> Stop {
        let entry = queue.linked(id);
        let step = entry.steps.at(entry.current_step);
        if step.is_over() {
            return Stop::Failed(Trouble::UsedUp(id));
        }
        // The slot cannot go while the lock is held, so giving this back runs no user code.
        let answer = match &mut step.answer {
            Some(slot) => match slot.check_out(self.thread) {
                None => return Stop::Busy(id, slot.last_turn()),
                answer => answer,
            },
            None => None,
        };
        match step.response {
            Response::Each if !step.is_primed => return Stop::Prime(id, entry.current_step),
            Response::Missing
                if detour.has_grace
                    && entry.set_up_by != self.thread
                    && self.unanswered().is_none() =>
            {
                return Stop::Unfinished
            }
            _ => {}
        }
        if entry.places.len() > 0 {
            let checked = entry.places.iter().try_for_each(Place::check);
            match checked.and_then(|()| entry.places.iter().try_for_each(Place::visit)) {
                Ok(()) => {}
                Err(Violation::TooLate { .. }) => return Stop::Again,
                Err(violation) => return Stop::Failed(Trouble::OutOfOrder(id, violation)),
            }
        }

        step.calls += 1;
        (step.is_spent, step.is_primed) = (matches!(step.response, Response::Once), false);
        let mut trouble = None;
        match self.work_for(&step.response, answer, id) {
            Ok(work) => *detour.work = work,
            Err(problem) => trouble = Some(problem),
        }
        let has_observers = entry.inspectors.len() > 0 || step.setter.is_some();
        let repeats = !matches!(step.response, Response::Once | Response::Each) && !step.is_over();
        let (step, is_plain) = (entry.current_step, !has_observers && entry.places.len() == 0);
        entry.publish_progress();
        let should_record = queue.history.count(self.method, true);
        let entry = queue.linked(id);
        (entry.open_calls, entry.is_routine) = (0, repeats && is_plain && !should_record);
        Stop::Claimed(Claim { step, trouble, has_observers, should_record })
    }

    fn work_for(
        &self,
        response: &Response,
        answer: Option<Held<Answer>>,
        id: EntryId,
    ) -> Result<Work, Trouble> {
        match (answer, response) {
            (Some(answer), _) => Ok(Work::Answer(answer)),
            (None, Response::Concurrent(answer)) => Ok(Work::Concurrent(answer.clone())),
            (None, Response::Lend(lender)) => Ok(Work::Lend(lender.clone())),
            (None, Response::Panic(message)) => Ok(Work::Panic(message.clone())),
            (None, Response::Itself) => Ok(Work::Itself),
            (None, Response::Real) => self.real_work().ok_or(Trouble::NothingReal(id)),
            (None, _) => self.unanswered().ok_or(Trouble::NoAnswer(id)),
        }
    }

    /// What an expectation without an answer does, if it can do anything.
    fn unanswered(&self) -> Option<Work> {
        match (self.method.output, self.default.make) {
            (Output::Receiver, _) => Some(Work::Itself),
            (_, Some(make)) if self.default.is_unit || cfg!(feature = "nightly") => {
                Some(Work::Ready(make))
            }
            _ => None,
        }
    }
}
