//! Walking a queue until an expectation claims the call.

use super::away::Away;
use super::entry::{Entry, EntryId, Response};
use super::slot::{Busy, CheckedOut};
use super::ticket::{Ticket, Work};
use super::{Address, Call, Patience, Queue, Trouble};
use crate::info::Output;
use crate::sequence::{Place, Violation};
use std::time::Duration;

#[derive(Clone, Copy)]
pub(super) enum Found {
    /// Claimed and counted, and the ticket has all that is left to do.
    Routine,
    Claimed(Claim),
    Unclaimed(Trouble),
}

#[derive(Clone, Copy)]
pub(super) struct Claim {
    /// The expectation cannot answer after all.
    pub trouble: Option<Trouble>,
    pub has_observers: bool,
    pub should_record: bool,
}

/// Where a walk that had to let go of the lock goes on.
#[derive(Clone, Copy)]
struct Resume {
    /// Entries up to this rank have been asked.
    after_rank: isize,
    /// This entry's matcher has accepted the call, and is not run again.
    matched: Option<EntryId>,
}

const START: Resume = Resume { after_rank: isize::MIN, matched: None };

#[derive(Clone, Copy)]
enum Walk {
    Ended(Found),
    /// The queue changed while the lock was free.
    Again,
    Busy(EntryId, Option<Busy>),
    /// This step's `return_each` must be asked whether it has a value left.
    Prime(EntryId, usize),
    /// The entry has no answer yet, and another thread may be halfway through its builder chain.
    Unfinished,
}

const GRACE_NAPS: u32 = 100;
const GRACE_NAP: Duration = Duration::from_millis(1);

fn failed(trouble: Trouble) -> Walk {
    Walk::Ended(Found::Unclaimed(trouble))
}

impl Call<'_, '_> {
    #[inline(always)]
    pub(super) fn find(&mut self, ticket: &mut Ticket<'_>) -> Found {
        let mut resume = START;
        match self.walk(&mut resume, true, ticket) {
            Walk::Ended(Found::Routine) => Found::Routine,
            walk => self.go_on(walk, resume, ticket).unwrap_or_else(Found::Unclaimed),
        }
    }

    fn go_on(
        &mut self,
        mut walk: Walk,
        mut resume: Resume,
        ticket: &mut Ticket<'_>,
    ) -> Result<Found, Trouble> {
        let mut patience = Patience::default();
        let mut naps = 0;
        loop {
            match walk {
                Walk::Ended(found) => return Ok(found),
                Walk::Again | Walk::Busy(_, None) => {}
                Walk::Busy(id, Some(busy)) => {
                    patience.wait(busy).map_err(|stuck| Trouble::Stuck(id, stuck))?
                }
                Walk::Prime(id, step) => prime(self.address(id), step)?,
                Walk::Unfinished => {
                    (naps, resume) = (naps + 1, START);
                    std::thread::sleep(GRACE_NAP);
                }
            }
            walk = self.walk(&mut resume, naps < GRACE_NAPS, ticket);
        }
    }

    fn walk(&mut self, resume: &mut Resume, has_grace: bool, ticket: &mut Ticket<'_>) -> Walk {
        let mut state = self.core.state.lock();
        self.queue = state.queue_of(self.core.methods, self.index, self.instance);
        let mut queue = state.queues.at(self.queue);
        let mut cursor = match resume.after_rank {
            isize::MIN => queue.head,
            rank => queue.first_after(rank),
        };
        while let Some(id) = cursor {
            let layout = queue.layout;
            let entry = queue.linked(id);
            let rank = entry.rank;
            if let Some(links) = &entry.links {
                cursor = links.next;
            }
            if !is_available(entry) {
                queue.unlink(id);
                continue;
            }
            resume.after_rank = rank - 1;
            if entry.matcher.is_unset() || matches!(resume.matched, Some(known) if known == id) {
                return self.claim(queue, id, has_grace, ticket);
            } else if entry.matcher.is_busy() {
                return Walk::Busy(id, entry.matcher.busy());
            }

            let home = Address { core: self.core, queue: self.queue, id };
            let mut matcher =
                Away { home, locate: Address::MATCHER, index: 0, out: CheckedOut::NOTHING };
            entry.matcher.check_out(self.thread, &mut matcher.out);
            drop(state);
            let verdict = matcher.value().accepts(self.args);
            state = self.core.state.lock();
            queue = state.queues.at(self.queue);
            if !matcher.put_back(queue) {
                drop(state);
                *resume = START;
                return Walk::Again;
            }
            match verdict {
                Ok(true) if queue.layout == layout && is_available(queue.linked(id)) => {
                    resume.matched = Some(id);
                    return self.claim(queue, id, has_grace, ticket);
                }
                Ok(true) => resume.matched = Some(id),
                Ok(false) => resume.after_rank = rank,
                Err(refusal) => return failed(Trouble::Refused(id, refusal)),
            }
            if queue.layout != layout || resume.matched == Some(id) {
                return Walk::Again;
            }
        }
        failed(Trouble::NoMatch)
    }

    /// The entry matches and is available.
    fn claim(
        &self,
        queue: &mut Queue,
        id: EntryId,
        has_grace: bool,
        ticket: &mut Ticket<'_>,
    ) -> Walk {
        let entry = queue.linked(id);
        let step = entry.steps.at(entry.current_step);
        match step.response {
            _ if step.is_over() => return failed(Trouble::UsedUp(id)),
            _ if step.answer.is_busy() => return Walk::Busy(id, step.answer.busy()),
            Response::Each if !step.is_primed => return Walk::Prime(id, entry.current_step),
            Response::Missing
                if has_grace && entry.set_up_by != self.thread && self.unanswered().is_none() =>
            {
                return Walk::Unfinished
            }
            _ => {}
        }
        let is_ordered = entry.places.len() > 0;
        if is_ordered {
            let checked = entry.places.iter().try_for_each(Place::check);
            match checked.and_then(|()| entry.places.iter().try_for_each(Place::visit)) {
                Ok(()) => {}
                Err(Violation::TooLate { .. }) => return Walk::Again,
                Err(violation) => return failed(Trouble::OutOfOrder(id, violation)),
            }
        }

        step.calls += 1;
        entry.calls += 1;
        (ticket.queue, ticket.id, ticket.step) = (self.queue, id, entry.current_step);
        let mut trouble = None;
        if step.answer.is_unset() {
            match self.work_for(&step.response, id) {
                Ok(work) => ticket.work = work,
                Err(problem) => trouble = Some(problem),
            }
        } else {
            (step.is_spent, step.is_primed) = (matches!(step.response, Response::Once), false);
            step.answer.check_out(self.thread, &mut ticket.answer);
        }
        let has_observers = entry.inspectors.len() > 0 || !step.setter.is_unset();
        if is_ordered {
            entry.publish_progress();
        }
        let should_record = queue.history.count(self.method, true);
        if has_observers || should_record || trouble.is_some() {
            return Walk::Ended(Found::Claimed(Claim { trouble, has_observers, should_record }));
        }
        Walk::Ended(Found::Routine)
    }

    fn work_for(&self, response: &Response, id: EntryId) -> Result<Work, Trouble> {
        match response {
            Response::Repeated | Response::Once | Response::Each => Ok(Work::Answer),
            Response::Concurrent(answer) => Ok(Work::Concurrent(answer.clone())),
            Response::Lend(lender) => Ok(Work::Lend(lender.clone())),
            Response::Panic(message) => Ok(Work::Panic(message.clone())),
            Response::Itself => Ok(Work::Itself),
            Response::Real => self.real_work().ok_or(Trouble::NothingReal(id)),
            Response::Missing => self.unanswered().ok_or(Trouble::NoAnswer(id)),
        }
    }

    /// What an expectation without an answer does, if it can do anything.
    fn unanswered(&self) -> Option<Work> {
        match self.method.output {
            Output::Receiver => Some(Work::Itself),
            _ => self
                .default
                .make()
                .filter(|_| self.default.is_unit || cfg!(feature = "nightly"))
                .map(Work::Default),
        }
    }
}

#[inline(always)]
fn is_available(entry: &mut Entry) -> bool {
    if !entry.has_step_left() {
        return entry.is_prohibition();
    }
    entry.places.len() == 0 || entry.passed_by().is_none()
}

fn prime(home: Address<'_>, step: usize) -> Result<(), Trouble> {
    let values =
        home.borrow(Address::ANSWER, step).map_err(|stuck| Trouble::Stuck(home.id, stuck))?;
    let Some(mut values) = values else { return Ok(()) };
    let has_next =
        values.value().has_next().map_err(|refusal| Trouble::Refused(home.id, refusal))?;
    let mut state = home.core.state.lock();
    let queue = state.queues.at(home.queue);
    if values.put_back(queue) {
        let step = queue.linked(home.id).steps.at(step);
        if let Response::Each = step.response {
            (step.is_primed, step.is_spent) = (has_next, !has_next);
        }
    }
    drop(state);
    Ok(())
}
