//! An expectation whose matcher has accepted a call takes it: in its order, and within its count.

use super::call::{Call, Candidate, Cause};
use super::expectation::Expectation;
use super::history::Claimant;
use super::queue::ExpectationId;
use super::sequence::Place;
use super::turns::Turn;
use super::{Answer, Closure, Turns, Violation};
use crate::erased::current_thread;
use crate::types::Refusal;
use std::sync::Arc;

pub(super) enum Claim {
    Taken(Claimed),
    /// Other calls used it up while the matcher ran.
    UsedUp,
    /// It was removed, or given another matcher, while the matcher ran.
    Changed,
    Unfinished(PutOff),
}

/// A call that an expectation has taken and counted.
pub(super) struct Claimed {
    pub id: ExpectationId,
    pub answer: Answer,
    /// For `return_each`: the turn in which it was seen to have a value left.
    pub values: Option<Turn<Closure>>,
    /// Its `inspect`, `capture` and `store_in` closures.
    pub inspectors: Vec<Arc<Turns<Closure>>>,
    /// `Some` if the history has room for the call.
    pub to_record: Option<Claimant>,
}

/// A matching expectation that another thread may still be building.
pub(super) struct PutOff {
    pub candidate: Candidate,
    /// How it would fail the call, or `None` if it only lacks an answer so far.
    pub cause: Option<Cause>,
    /// The mock's count of edits, when this was found.
    pub edits: u64,
    /// The expectation's own count of them.
    pub definition: u64,
}

/// What to do about an unfinished expectation that has no answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Caution {
    PutOff,
    TakeAnyway,
}

/// The outcome of one try under the lock.
enum Attempt {
    Settled(Claim),
    /// This `return_each` must first be asked, without the lock, whether it has a value left.
    Peek(Arc<Turns<Closure>>, fn(&mut dyn std::any::Any) -> bool),
}

/// What a `return_each` was seen to have, in a turn that still lasts.
struct Peeked {
    source: Arc<Turns<Closure>>,
    turn: Option<Turn<Closure>>,
    has_next: bool,
}

impl Call<'_> {
    pub(super) fn claim(&self, candidate: &Candidate, caution: Caution) -> Result<Claim, Cause> {
        let (id, mut peeked) = (candidate.id, None);
        loop {
            match self.attempt(candidate, caution, &mut peeked)? {
                Attempt::Settled(claim) => return Ok(claim),
                Attempt::Peek(source, has_next) => {
                    drop(peeked);
                    let taken = Arc::clone(&source).take();
                    let mut turn = taken.map_err(|blocked| Cause::Blocked(id, blocked))?;
                    let values = turn.state.get_mut();
                    let has_next =
                        has_next(values.ok_or(Cause::Refused(id, Refusal::WrongThread))?);
                    peeked = Some(Peeked { source, turn: Some(turn), has_next });
                }
            }
        }
    }

    /// Whether this call could be in the middle of the expectation's builder chain.
    pub(super) fn may_interrupt(&self, expectation: &Expectation) -> bool {
        match &expectation.unfinished {
            Some(builder) => builder.handle != self.handle && builder.thread != current_thread(),
            None => false,
        }
    }

    fn attempt(
        &self,
        candidate: &Candidate,
        caution: Caution,
        peeked: &mut Option<Peeked>,
    ) -> Result<Attempt, Cause> {
        let (id, mut queues) = (candidate.id, self.mock.lock());
        let (edits, queue) = (queues.edits, queues.at(self.queue));
        let Some(expectation) = queue.get(id).filter(|now| candidate.has_matcher_of(now)) else {
            return Ok(Attempt::Settled(Claim::Changed));
        };
        let (may_interrupt, definition) = (self.may_interrupt(expectation), expectation.definition);
        let put_off = |cause| {
            let candidate = candidate.clone();
            Ok(Attempt::Settled(Claim::Unfinished(PutOff { candidate, cause, edits, definition })))
        };
        let fail = |cause| if may_interrupt { put_off(Some(cause)) } else { Err(cause) };

        let step = loop {
            if !expectation.has_step_left() {
                return match expectation.is_prohibition() {
                    true => fail(Cause::UsedUp(id)),
                    false => Ok(Attempt::Settled(Claim::UsedUp)),
                };
            }
            let step = &mut expectation.steps[expectation.current_step];
            let Answer::Each(source, has_next) = &step.answer else { break step };
            match peeked {
                Some(seen) if Arc::ptr_eq(&seen.source, source) && seen.has_next => break step,
                Some(seen) if Arc::ptr_eq(&seen.source, source) => step.is_spent = true,
                _ => return Ok(Attempt::Peek(Arc::clone(source), *has_next)),
            }
        };
        let lacks_answer = matches!(step.answer, Answer::Missing);
        if may_interrupt && lacks_answer && caution == Caution::PutOff {
            // With a matcher or a count, a method that needs no answer looks finished.
            if expectation.is_bare() || self.implied_answer().is_none() {
                return put_off(None);
            }
        }
        if !expectation.places.is_empty() {
            let checked = expectation.places.iter().try_for_each(Place::check);
            match checked.and_then(|()| expectation.places.iter().try_for_each(Place::visit)) {
                Ok(()) => {}
                Err(Violation::TooLate { .. }) => return Ok(Attempt::Settled(Claim::UsedUp)),
                Err(violation) => return fail(Cause::OutOfOrder(id, violation)),
            }
        }

        let mut claimed = count_call(id, expectation, may_interrupt);
        if let (Answer::Each(..), Some(seen)) = (&claimed.answer, peeked) {
            claimed.values = seen.turn.take();
        }
        if queue.history.count(self.mock.info.history, true) {
            claimed.to_record = queue.get(id).map(|expectation| claimant(id, expectation));
        }
        Ok(Attempt::Settled(Claim::Taken(claimed)))
    }
}

fn count_call(id: ExpectationId, expectation: &mut Expectation, is_provisional: bool) -> Claimed {
    let index = expectation.current_step;
    let step = &mut expectation.steps[index];
    step.calls += 1;
    step.is_spent = matches!(step.answer, Answer::Once(_));
    let (answer, mut inspectors) = (step.answer.clone(), Vec::new());
    if !expectation.inspectors.is_empty() || step.setter.is_some() {
        inspectors.extend(expectation.inspectors.iter().chain(&step.setter).cloned());
    }
    if let (true, Some(unfinished)) = (is_provisional, &mut expectation.unfinished) {
        unfinished.provisional_calls.resize(expectation.steps.len(), 0);
        unfinished.provisional_calls[index] += 1;
    }
    expectation.publish_progress();
    Claimed { id, answer, values: None, inspectors, to_record: None }
}

fn claimant(id: ExpectationId, expectation: &Expectation) -> Claimant {
    let step = &expectation.steps[expectation.current_step];
    let was_satisfied = step.calls > step.times.map_or(0, |times| times.min);
    Claimant { id, rank: expectation.rank, origin: expectation.origin.clone(), was_satisfied }
}

impl Candidate {
    pub fn has_matcher_of(&self, expectation: &Expectation) -> bool {
        match (&self.matcher, &expectation.matcher) {
            (Some(then), Some(now)) => Arc::ptr_eq(&then.closure, &now.closure),
            (then, now) => then.is_none() && now.is_none(),
        }
    }
}
