//! Walking a queue until an expectation claims the call.

use super::entry::{Entry, EntryId, Response};
use super::ticket::{Ticket, Work};
use super::{Address, Call, Patience, Queue, Trouble};
use crate::erased::{Answer, Held, Turn};
use crate::info::Output;
use crate::sequence::{Place, Violation};
use std::time::Duration;

/// A call that an entry has taken and counted. Its work is in the ticket.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub step: usize,
    /// The expectation cannot answer after all.
    pub trouble: Option<Trouble>,
    pub has_observers: bool,
    pub should_record: bool,
}

/// Where a walk that had to let go of the lock goes on.
#[derive(Clone, Copy)]
pub(super) struct Resume {
    /// Entries up to this rank have been asked.
    pub after_rank: isize,
    /// This entry's matcher has accepted the call, and is not run again.
    pub matched: Option<EntryId>,
}

pub(super) const START: Resume = Resume { after_rank: isize::MIN, matched: None };

/// How a walk ended.
#[derive(Clone, Copy)]
pub(super) enum Walk {
    /// Claimed and counted, and the ticket has all that is left to do.
    Done,
    Claimed(Claim),
    Failed(Trouble),
    /// The queue changed while the lock was free.
    Again,
    Busy(EntryId, Turn),
    /// This step's `return_each` must be asked whether it has a value left.
    Prime(EntryId, usize),
    /// The entry has no answer yet, and another thread may be halfway through its builder chain.
    Unfinished,
}

const GRACE_NAPS: u32 = 100;
const GRACE_NAP: Duration = Duration::from_millis(1);

impl Call<'_, '_> {
    /// Walks on until an entry claims the call. `None` if the ticket has all that is left to do.
    pub(super) fn go_on(
        &mut self,
        mut walk: Walk,
        mut resume: Resume,
        ticket: &mut Ticket<'_>,
    ) -> Result<Option<Claim>, Trouble> {
        let mut patience = Patience::default();
        let mut naps = 0;
        loop {
            match walk {
                Walk::Done => return Ok(None),
                Walk::Claimed(claim) => return Ok(Some(claim)),
                Walk::Failed(trouble) => return Err(trouble),
                Walk::Again => {}
                Walk::Busy(id, turn) => {
                    patience.wait(turn).map_err(|stuck| Trouble::Stuck(id, stuck))?
                }
                Walk::Prime(id, step) => prime(self.address(id), step)?,
                Walk::Unfinished => {
                    (naps, resume) = (naps + 1, START);
                    std::thread::sleep(GRACE_NAP);
                }
            }
            self.has_grace = naps < GRACE_NAPS;
            walk = self.walk(&mut resume, ticket);
        }
    }

    pub(super) fn walk(&mut self, resume: &mut Resume, ticket: &mut Ticket<'_>) -> Walk {
        let mut state = self.core.state.lock();
        self.queue = state.queue_of(self.core.methods, self.index, self.instance);
        let mut queue = state.queues.at(self.queue);
        let mut cursor = match resume.after_rank {
            isize::MIN => queue.head,
            rank => queue.first_after(rank),
        };
        while let Some(id) = cursor {
            let layout = queue.layout;
            let mut entry = queue.linked(id);
            let (rank, matchers_set) = (entry.rank, entry.matchers_set);
            if let Some(links) = &entry.links {
                cursor = links.next;
            }
            if entry.routine_calls == 0 && !is_available(entry) {
                queue.unlink(id);
                continue;
            }
            resume.after_rank = rank - 1;
            match (&mut entry.matcher, resume.matched) {
                (None, _) => {}
                (_, Some(matched)) if matched == id => {}
                (Some(slot), _) => {
                    let Some(mut matcher) = slot.check_out(self.thread) else {
                        return Walk::Busy(id, slot.last_turn());
                    };
                    drop(state);
                    let verdict = matcher.value().accepts(self.args);
                    drop(matcher);
                    state = self.core.state.lock();
                    queue = state.queues.at(self.queue);
                    let has_moved = queue.layout != layout;
                    entry = match queue.entry(id) {
                        Some(entry) if entry.matchers_set == matchers_set => entry,
                        _ => {
                            *resume = START;
                            return Walk::Again;
                        }
                    };
                    match verdict {
                        Ok(true) => resume.matched = Some(id),
                        Ok(false) => {
                            resume.after_rank = rank;
                            if !has_moved {
                                continue;
                            }
                        }
                        Err(refusal) => return Walk::Failed(Trouble::Refused(id, refusal)),
                    }
                    if has_moved || (entry.routine_calls == 0 && !is_available(entry)) {
                        return Walk::Again;
                    }
                }
            }
            ticket.queue = self.queue;
            ticket.id = id;
            if entry.routine_calls > 0 {
                let step = entry.steps.at(entry.current_step);
                if let Some(slot) = &mut step.answer {
                    let Some(answer) = slot.check_out(self.thread) else {
                        return Walk::Busy(id, slot.last_turn());
                    };
                    ticket.work = Work::Answer(answer);
                    step.calls += 1;
                    entry.calls += 1;
                    entry.routine_calls -= 1;
                    queue.history.calls += 1;
                    return Walk::Done;
                }
            }
            return self.claim(queue, id, ticket);
        }
        Walk::Failed(Trouble::NoMatch)
    }

    /// The entry matches and is available.
    fn claim(&self, queue: &mut Queue, id: EntryId, ticket: &mut Ticket<'_>) -> Walk {
        let entry = queue.linked(id);
        let step = entry.steps.at(entry.current_step);
        if step.is_over() {
            return Walk::Failed(Trouble::UsedUp(id));
        }
        // The slot cannot go while the lock is held, so giving this back runs no user code.
        let answer = match &mut step.answer {
            Some(slot) => match slot.check_out(self.thread) {
                None => return Walk::Busy(id, slot.last_turn()),
                answer => answer,
            },
            None => None,
        };
        match step.response {
            Response::Each if !step.is_primed => return Walk::Prime(id, entry.current_step),
            Response::Missing
                if self.has_grace
                    && entry.set_up_by != self.thread
                    && self.unanswered().is_none() =>
            {
                return Walk::Unfinished
            }
            _ => {}
        }
        if entry.places.len() > 0 {
            let checked = entry.places.iter().try_for_each(Place::check);
            match checked.and_then(|()| entry.places.iter().try_for_each(Place::visit)) {
                Ok(()) => {}
                Err(Violation::TooLate { .. }) => return Walk::Again,
                Err(violation) => return Walk::Failed(Trouble::OutOfOrder(id, violation)),
            }
        }

        step.calls += 1;
        entry.calls += 1;
        (step.is_spent, step.is_primed) = (matches!(step.response, Response::Once), false);
        let mut trouble = None;
        match self.work_for(&step.response, answer, id) {
            Ok(work) => ticket.work = work,
            Err(problem) => trouble = Some(problem),
        }
        let has_observers = entry.inspectors.len() > 0 || step.setter.is_some();
        let is_plain = !has_observers && entry.places.len() == 0;
        entry.routine_calls = match step.response {
            Response::Repeated if is_plain => step.most_calls() - step.calls,
            _ => 0,
        };
        let step = entry.current_step;
        entry.publish_progress();
        let should_record = queue.history.count(self.method, true);
        if should_record {
            queue.linked(id).routine_calls = 0;
        }
        Walk::Claimed(Claim { step, trouble, has_observers, should_record })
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
                Some(Work::Default(make))
            }
            _ => None,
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
    let values = home.check_out(&|entry| entry.steps.at(step).answer.as_mut());
    let Some(mut values) = values.map_err(|stuck| Trouble::Stuck(home.id, stuck))? else {
        return Ok(());
    };
    let has_next =
        values.value().has_next().map_err(|refusal| Trouble::Refused(home.id, refusal))?;
    home.with_entry(|entry| {
        let step = entry.steps.at(step);
        if let (Response::Each, Some(slot)) = (&step.response, &step.answer) {
            if slot.has_lent(&values) {
                (step.is_primed, step.is_spent) = (has_next, !has_next);
            }
        }
    });
    Ok(())
}
