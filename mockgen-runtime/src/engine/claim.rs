//! An expectation whose matcher has accepted a call takes it: in its order, and within its count.

use super::call::{Call, Cause, Response};
use super::expectation::Expectation;
use super::history::{Claimant, History};
use super::queue::{ExpectationId, ExpectationRef};
use super::sequence::Place;
use super::turns::Turn;
use super::{Answer, Closure, Locked, Turns, Violation};
use crate::types::Refusal;
use std::sync::Arc;

/// A call that an expectation has taken and counted.
pub(super) struct Claimed {
    pub id: ExpectationId,
    pub answer: Answer,
    pub extras: Option<Box<Extras>>,
}

/// What only some calls have. It is boxed so that the others have little to move and to drop.
#[derive(Default)]
pub(super) struct Extras {
    /// `Some` if the history has room for the call.
    pub to_record: Option<Claimant>,
    /// The `inspect`, `capture` and `store_in` closures.
    pub inspectors: Vec<Arc<Turns<Closure>>>,
    /// For `return_each`: the turn in which it was seen to have a value left.
    pub values: Option<Turn<Closure>>,
}

/// A matching expectation that another thread may still be building.
pub(super) struct PutOff {
    pub candidate: ExpectationRef,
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

/// Why a matching expectation does not take a call, or not yet.
enum Obstacle {
    UsedUp,
    Forbids(Cause),
    /// It may be about to get its answer.
    Unanswered,
    /// This `return_each` must first be asked, without the lock, whether it has a value left.
    Unpeeked(Arc<Turns<Closure>>),
}

/// What a `return_each` was seen to have, in a turn that still lasts.
struct Peeked {
    turn: Turn<Closure>,
    has_next: bool,
}

impl Call<'_> {
    pub(super) fn claim<'a>(
        &'a self,
        queues: Locked<'a>,
        candidate: &ExpectationRef,
        caution: Caution,
    ) -> Response {
        // In this order, a turn ends after the unlock.
        let mut peeked = None;
        let (mut queues, id) = (queues, candidate.id);
        loop {
            let Some((expectation, history)) = queues.at(self.queue).find(candidate) else {
                return Response::Changed;
            };
            let cause = match self.obstacle(id, expectation, caution, &peeked) {
                None => {
                    let mut claimed = self.count(id, expectation, history);
                    if let (Answer::Each(_), Some(_)) = (&claimed.answer, &peeked) {
                        claimed.extras.get_or_insert_default().values = peeked.map(|it| it.turn);
                    }
                    return Response::Taken(claimed);
                }
                Some(Obstacle::UsedUp) => return Response::UsedUp,
                Some(Obstacle::Forbids(cause)) if self.may_interrupt(expectation) => Some(cause),
                Some(Obstacle::Forbids(cause)) => return Response::Fails(cause),
                Some(Obstacle::Unanswered) => None,
                Some(Obstacle::Unpeeked(values)) => {
                    drop((queues, peeked));
                    match peek(id, values) {
                        Ok(seen) => (peeked, queues) = (Some(seen), self.mock.lock()),
                        Err(cause) => return Response::Fails(cause),
                    }
                    continue;
                }
            };
            let (definition, edits) = (expectation.definition, queues.edits);
            return Response::Unfinished(PutOff {
                candidate: *candidate,
                cause,
                edits,
                definition,
            });
        }
    }

    /// Whether this call could be in the middle of the expectation's builder chain.
    pub(super) fn may_interrupt(&self, expectation: &Expectation) -> bool {
        match &expectation.unfinished {
            Some(builder) => builder.handle != self.handle && builder.thread != self.thread,
            None => false,
        }
    }

    /// If there is none, the expectation's sequences have moved on to it.
    fn obstacle(
        &self,
        id: ExpectationId,
        expectation: &mut Expectation,
        caution: Caution,
        peeked: &Option<Peeked>,
    ) -> Option<Obstacle> {
        let lacks_answer = loop {
            let Some(step) = expectation.step_left() else {
                return Some(match expectation.is_prohibition() {
                    true => Obstacle::Forbids(Cause::UsedUp(id)),
                    false => Obstacle::UsedUp,
                });
            };
            match (&step.answer, peeked) {
                (Answer::Each(values), Some(seen)) if seen.turn.is_at(values) => {
                    if seen.has_next {
                        break false;
                    }
                    step.is_spent = true;
                }
                (Answer::Each(values), _) => return Some(Obstacle::Unpeeked(Arc::clone(values))),
                (answer, _) => break matches!(answer, Answer::Missing),
            }
        };
        // With a matcher or a count, a method that needs no answer looks finished.
        if lacks_answer
            && caution == Caution::PutOff
            && self.may_interrupt(expectation)
            && (expectation.is_bare() || self.implied_answer().is_none())
        {
            return Some(Obstacle::Unanswered);
        }
        if expectation.places.is_empty() {
            return None;
        }
        let checked = expectation.places.iter().try_for_each(Place::check);
        match checked.and_then(|()| expectation.places.iter().try_for_each(Place::visit)) {
            Ok(()) => None,
            Err(Violation::TooLate { .. }) => Some(Obstacle::UsedUp),
            Err(violation) => Some(Obstacle::Forbids(Cause::OutOfOrder(id, Box::new(violation)))),
        }
    }

    fn count(
        &self,
        id: ExpectationId,
        expectation: &mut Expectation,
        history: &mut History,
    ) -> Claimed {
        if self.may_interrupt(expectation) {
            expectation.note_provisional_call();
        }
        let step = &mut expectation.steps.as_mut_slice()[expectation.current_step];
        step.calls += 1;
        step.is_spent = matches!(step.answer, Answer::Once(_));
        let mut claimed = Claimed { id, answer: step.answer.clone(), extras: None };
        if step.setter.is_some() || !expectation.inspectors.is_empty() {
            let inspectors = expectation.inspectors.iter().chain(&step.setter).cloned();
            claimed.extras.get_or_insert_default().inspectors = inspectors.collect();
        }
        if history.count(self.mock.info.history, true) {
            let was_satisfied = step.calls > step.times.map_or(0, |times| times.min);
            let (rank, origin) = (expectation.rank, expectation.origin.clone());
            claimed.extras.get_or_insert_default().to_record =
                Some(Claimant { id, rank, origin, was_satisfied });
        }
        expectation.publish_progress();
        claimed
    }
}

fn peek(id: ExpectationId, values: Arc<Turns<Closure>>) -> Result<Peeked, Cause> {
    let mut turn = values.take().map_err(|blocked| Cause::Blocked(id, blocked))?;
    let Closure { state, has_next, .. } = &mut *turn;
    let iterator = state.get_mut().ok_or(Cause::Refused(id, Refusal::WrongThread))?;
    let has_next = has_next.is_some_and(|has_next| has_next(iterator));
    Ok(Peeked { turn, has_next })
}
