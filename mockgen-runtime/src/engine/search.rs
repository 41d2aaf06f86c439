//! Walking a queue until an expectation claims the call.
//!
//! A call is *routine* if its entry has only to count it and answer it as before: it is in no
//! sequence, has no observers, and the method's history is full. Loops make such calls, so they
//! end here, with as little work as can be. All others go on to `claim`.

// Unoptimised, `is_some` is a call.
#![allow(clippy::redundant_pattern_matching)]

use super::claim::Claim;
use super::entry::{Entry, EntryId, Matcher, Response};
use super::table::row;
use super::ticket::Work;
use super::{Address, Call, Patience, Trouble};
use crate::erased::{Answer, Held, Refusal, Turn};
use std::time::Duration;

/// Why a walk ended without an answer in hand.
#[derive(Clone, Copy)]
pub(super) enum Stop {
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

/// What a walk needs to deal with a call that is not routine.
pub(super) struct Detour<'a> {
    stop: Stop,
    pub work: &'a mut Work,
    /// It may still wait for an expectation that another thread has not finished.
    pub has_grace: bool,
}

/// No entry has this id.
pub(super) const NO_ENTRY: EntryId = EntryId::MAX;

/// No entry has been asked.
pub(super) const START: isize = isize::MIN;

const GRACE_NAPS: u32 = 100;
const GRACE_NAP: Duration = Duration::from_millis(1);

impl Call<'_, '_> {
    /// Walks on until an entry claims the call, and puts what it is to do in `work`. `None` if the
    /// call turns out to be routine.
    pub(super) fn go_on(&mut self, work: &mut Work) -> Result<Option<Claim>, Trouble> {
        let mut patience = Patience::default();
        let mut naps = 0;
        loop {
            if let Some(ready) = self.ready {
                *work = Work::Ready(ready);
                return Ok(None);
            }
            let mut detour = Detour { stop: Stop::Again, work, has_grace: naps < GRACE_NAPS };
            if let Some(answer) = self.walk(Some(&mut detour)) {
                *work = Work::Answer(answer);
                return Ok(None);
            }
            match detour.stop {
                Stop::Claimed(claim) => return Ok(Some(claim)),
                Stop::Failed(trouble) => return Err(trouble),
                Stop::Again => {}
                Stop::Busy(id, turn) => {
                    patience.wait(turn).map_err(|stuck| Trouble::Stuck(id, stuck))?
                }
                Stop::Prime(id, step) => prime(self.address(id), step)?,
                Stop::Unfinished => {
                    (naps, self.after_rank, self.matched) = (naps + 1, START, NO_ENTRY);
                    std::thread::sleep(GRACE_NAP);
                }
            }
        }
    }

    /// Counts a routine call, and returns its answer or sets `ready`. After any other the walk can
    /// be taken up again, and runs no matcher twice; with a `detour`, it also says why it stopped.
    #[inline(always)]
    pub(super) fn walk(&mut self, detour: Option<&mut Detour<'_>>) -> Option<Held<Answer>> {
        let mut state = self.core.state.lock();
        let locked = &mut *state;
        // A generic method never has a plain queue.
        self.queue = match locked.plain_queues[self.index] {
            Some(queue) => queue,
            None => locked.queue_of(self.core.methods, self.index, self.instance),
        };
        let mut queue = row!(locked.queues, self.queue);
        let mut cursor = match self.after_rank {
            START => queue.head,
            rank => queue.first_after(rank),
        };
        while let Some(id) = cursor {
            let index = id - queue.first_id;
            let mut entry = row!(queue.entries, index);
            if entry.open_calls == 0 && !entry.is_available() {
                cursor = entry.next();
                queue.unlink(id);
                continue;
            }
            self.after_rank = entry.rank - 1;
            match entry.matcher {
                _ if self.matched == id => {}
                None => {}
                Some(ref mut slot) => {
                    let Some(mut matcher) = slot.check_out(self.thread) else {
                        detour?.stop = Stop::Busy(id, slot.last_turn());
                        return None;
                    };
                    let layout = queue.layout;
                    drop(state);
                    let verdict = matcher.value().accepts(self.args);
                    state = self.core.state.lock();
                    queue = row!(state.queues, self.queue);
                    if queue.layout != layout {
                        self.regain_position(queue.entry(id), &matcher, id, verdict);
                        // The matcher may have been removed, and must then be dropped unlocked.
                        drop(state);
                        return None;
                    }
                    entry = row!(queue.entries, index);
                    if let Some(ref mut slot) = entry.matcher {
                        slot.take_back(matcher);
                    }
                    match verdict {
                        Ok(true) => self.matched = id,
                        Ok(false) => {
                            self.after_rank = entry.rank;
                            cursor = entry.next();
                            continue;
                        }
                        Err(refusal) => {
                            detour?.stop = Stop::Failed(Trouble::Refused(id, refusal));
                            return None;
                        }
                    }
                    if entry.open_calls == 0 && !entry.is_available() {
                        return None;
                    }
                }
            }
            self.claimant = id;
            if entry.is_routine {
                let step = row!(entry.steps, entry.current_step);
                let answer = match step.answer {
                    Some(ref mut slot) => slot.check_out(self.thread),
                    None => None,
                };
                if matches!(answer, Some(_)) || self.find_ready(&step.response) {
                    step.calls += 1;
                    entry.open_calls -= 1;
                    queue.history.calls += 1;
                    return answer;
                }
            }
            let detour = detour?;
            detour.stop = self.claim(queue, id, detour);
            return None;
        }
        detour?.stop = Stop::Failed(Trouble::NoMatch);
        None
    }

    /// The queue changed while `matcher`, of the entry `id`, was running.
    #[inline(always)]
    fn regain_position(
        &mut self,
        entry: Option<&mut Entry>,
        matcher: &Held<Matcher>,
        id: EntryId,
        verdict: Result<bool, Refusal>,
    ) {
        match entry {
            Some(Entry { matcher: Some(slot), .. }) if slot.has_lent(matcher) => match verdict {
                Ok(true) => self.matched = id,
                Ok(false) => self.after_rank += 1,
                Err(_) => {}
            },
            _ => (self.after_rank, self.matched) = (START, NO_ENTRY),
        }
    }

    #[inline(always)]
    fn find_ready(&mut self, response: &Response) -> bool {
        self.ready = match response {
            Response::Lend(lender) => lender.lent_again(self.loans),
            Response::Missing if self.default.is_unit => self.default.make,
            _ => None,
        };
        matches!(self.ready, Some(_))
    }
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
                entry.open_calls = 0;
            }
        }
    });
    Ok(())
}
