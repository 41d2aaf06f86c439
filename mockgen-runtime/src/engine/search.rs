//! Walking a queue until an expectation claims the call.

use super::away::Away;
use super::entry::{Entry, EntryId, Response};
use super::slot::Busy;
use super::ticket::Work;
use super::{Address, Call, Patience, Queue, Trouble};
use crate::erased::{Answer, Maker};
use crate::info::Output;
use crate::sequence::{Place, Violation};
use std::time::Duration;

/// An expectation has taken the call and counted it.
pub(super) struct Claim {
    pub id: EntryId,
    pub step: usize,
    /// It cannot answer after all.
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

enum Walk<'a> {
    Claimed(Claim),
    Failed(Trouble),
    /// The queue changed while the lock was free.
    Again,
    Busy(EntryId, Busy),
    /// A `return_each` must be asked whether it has a value left.
    Prime(Away<'a, Answer>),
    /// The entry has no answer yet, and another thread may be halfway through its builder chain.
    Unfinished,
}

const GRACE_NAPS: u32 = 100;
const GRACE_NAP: Duration = Duration::from_millis(1);

impl<'a> Call<'a, '_> {
    /// On a claim, `work` is what the ticket is to do.
    #[inline(always)]
    pub(super) fn find(&mut self, work: &mut Work<'a>) -> Result<Claim, Trouble> {
        let mut resume = START;
        match self.walk(&mut resume, true, work) {
            Walk::Claimed(claim) => Ok(claim),
            interrupted => self.find_slowly(interrupted, resume, work),
        }
    }

    fn find_slowly(
        &mut self,
        mut walk: Walk<'a>,
        mut resume: Resume,
        work: &mut Work<'a>,
    ) -> Result<Claim, Trouble> {
        let mut patience = Patience::default();
        let mut naps = 0;
        loop {
            match walk {
                Walk::Claimed(claim) => return Ok(claim),
                Walk::Failed(trouble) => return Err(trouble),
                Walk::Again => {}
                Walk::Busy(id, busy) => {
                    patience.wait(busy).map_err(|stuck| Trouble::Stuck(id, stuck))?;
                }
                Walk::Prime(values) => prime(values)?,
                Walk::Unfinished => {
                    (naps, resume) = (naps + 1, START);
                    std::thread::sleep(GRACE_NAP);
                }
            }
            walk = self.walk(&mut resume, naps < GRACE_NAPS, work);
        }
    }

    fn walk(&mut self, resume: &mut Resume, has_grace: bool, work: &mut Work<'a>) -> Walk<'a> {
        let mut state = self.core.state.lock();
        self.queue = state.queue_of(self.method, &self.instance);
        let mut queue = state.queues.at(self.queue);
        let mut cursor = match resume.after_rank {
            isize::MIN => queue.head,
            rank => queue.first_after(rank),
        };
        while let Some(id) = cursor {
            let layout = queue.layout;
            let entry = queue.linked(id);
            let rank = entry.rank;
            cursor = match &entry.links {
                Some(links) => links.next,
                None => None,
            };
            if !is_available(entry) {
                queue.unlink(id);
                continue;
            }
            resume.after_rank = rank - 1;
            if !entry.matcher.is_unset() && !matches!(resume.matched, Some(known) if known == id) {
                if let Some(busy) = entry.matcher.busy() {
                    return Walk::Busy(id, busy);
                }
                let out = entry.matcher.check_out(self.thread);
                drop(state);
                let mut matcher =
                    Away { home: self.address(id), locate: Address::MATCHER, index: 0, out };
                let verdict = matcher.value().accepts(self.args);
                state = self.core.state.lock();
                if !matcher.put_back(&mut state) {
                    drop(state);
                    *resume = START;
                    return Walk::Again;
                }
                match verdict {
                    Ok(true) => resume.matched = Some(id),
                    Ok(false) => resume.after_rank = rank,
                    Err(refusal) => return Walk::Failed(Trouble::Refused(id, refusal)),
                }
                queue = state.queues.at(self.queue);
                if queue.layout != layout {
                    return Walk::Again;
                } else if let Ok(false) = verdict {
                    continue;
                } else if !is_available(queue.linked(id)) {
                    return Walk::Again;
                }
            }
            return self.claim(queue, id, has_grace, work);
        }
        Walk::Failed(Trouble::NoMatch)
    }

    /// The entry matches and is available.
    #[inline(always)]
    fn claim(
        &self,
        queue: &mut Queue,
        id: EntryId,
        has_grace: bool,
        work: &mut Work<'a>,
    ) -> Walk<'a> {
        let entry = queue.linked(id);
        let index = entry.current_step;
        let step = entry.steps.at(index);
        if step.is_over() {
            return Walk::Failed(Trouble::UsedUp(id));
        }
        if let Some(busy) = step.answer.busy() {
            return Walk::Busy(id, busy);
        }
        let (home, locate) = (self.address(id), Address::ANSWER);
        match step.response {
            Response::Each if !step.is_primed => {
                return Walk::Prime(Away {
                    home,
                    locate,
                    index,
                    out: step.answer.check_out(self.thread),
                });
            }
            Response::Missing
                if has_grace && entry.set_up_by != self.thread && self.unanswered().is_none() =>
            {
                return Walk::Unfinished;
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
        let chosen = match &step.response {
            Response::Repeated | Response::Once | Response::Each => {
                step.is_spent = matches!(step.response, Response::Once);
                step.is_primed = false;
                Ok(Work::Answer(Away {
                    home,
                    locate,
                    index,
                    out: step.answer.check_out(self.thread),
                }))
            }
            Response::Concurrent(answer) => Ok(Work::Concurrent(answer.clone())),
            Response::Lend(lender) => Ok(Work::Lend(home, lender.clone())),
            Response::Panic(message) => Ok(Work::Panic(message.clone())),
            Response::Itself => Ok(Work::Itself),
            Response::Real => self.real_work().ok_or(Trouble::NothingReal(id)),
            Response::Missing => self.unanswered().ok_or(Trouble::NoAnswer(id)),
        };
        let trouble = match chosen {
            Ok(chosen) => {
                *work = chosen;
                None
            }
            Err(trouble) => Some(trouble),
        };
        let has_observers = entry.inspectors.len() > 0 || !step.setter.is_unset();
        entry.publish_progress();
        let should_record = queue.history.count(self.method, true);
        Walk::Claimed(Claim { id, step: index, trouble, has_observers, should_record })
    }

    /// What an expectation without an answer does, if it can do anything.
    fn unanswered(&self) -> Option<Work<'a>> {
        match self.method.output {
            Output::Unit => Some(Work::Default(Maker::UNIT)),
            Output::Receiver => Some(Work::Itself),
            _ if cfg!(feature = "nightly") && self.default.can_make() => {
                Some(Work::Default(self.default))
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

fn prime(mut values: Away<'_, Answer>) -> Result<(), Trouble> {
    let (home, index) = (values.home, values.index);
    let has_next =
        values.value().has_next().map_err(|refusal| Trouble::Refused(home.id, refusal))?;
    let mut state = home.core.state.lock();
    if values.put_back(&mut state) {
        let step = state.queues.at(home.queue).linked(home.id).steps.at(index);
        (step.is_primed, step.is_spent) = (has_next, !has_next);
    }
    drop(state);
    Ok(())
}
