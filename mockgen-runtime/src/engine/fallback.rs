//! What a call gets when no expectation takes it, or the one that does has no answer.

use super::call::{Call, Candidate, Cause, Response};
use super::claim::{Caution, PutOff};
use super::queue::ExpectationId;
use super::{Action, Answer, Mode};
use crate::types::{DefaultKind, Output};

/// Code that answers in the place of an expectation.
#[derive(Clone, Copy)]
pub(super) enum Fallback {
    Wrapped,
    Body,
    Itself,
    Default,
}

/// The payload that stops a `Debug` impl whose call of a mock nothing can answer.
struct CalledWhileFormatting;

impl Call<'_> {
    /// The wrapped object, else the provided body.
    pub(super) fn real_code(&self) -> Option<Fallback> {
        let method = self.method().info();
        if method.forwards.is_some() && self.mock.wrapped.is_some() {
            Some(Fallback::Wrapped)
        } else {
            method.has_body.then_some(Fallback::Body)
        }
    }

    fn made_up(&self) -> Option<Fallback> {
        match (self.method().info().output, self.result.default) {
            (Output::Receiver, _) => Some(Fallback::Itself),
            (_, DefaultKind::None) => None,
            _ => Some(Fallback::Default),
        }
    }

    /// What an expectation without an answer does on any mock.
    pub(super) fn implied_answer(&self) -> Option<Fallback> {
        match self.result.default {
            DefaultKind::Unit => Some(Fallback::Default),
            _ if cfg!(feature = "nightly") => self.made_up(),
            _ => self.made_up().filter(|fallback| matches!(fallback, Fallback::Itself)),
        }
    }

    pub(super) fn fallback_of_mode(&self) -> Option<Fallback> {
        match self.mock.mode {
            Mode::Strict => None,
            Mode::Partial => self.real_code(),
            Mode::Loose => self.real_code().or_else(|| self.made_up()),
        }
    }

    /// No finished expectation takes the call.
    pub(super) fn fall_back(&self, mut put_off: Vec<PutOff>) -> Result<Response, Cause> {
        if let Some(unanswered) = put_off.iter().find(|it| it.cause.is_none()) {
            let can_answer = self.implied_answer().or(self.fallback_of_mode()).is_some();
            if !can_answer && self.wait_for_edit(unanswered.edits) {
                return Ok(Response::Changed);
            }
            return match self.claim(self.mock.lock(), unanswered.candidate, Caution::TakeAnyway) {
                Response::Unfinished(PutOff { cause: Some(cause), .. }) => Err(cause),
                Response::Declined | Response::Unfinished(_) => Ok(Response::Changed),
                settled => Ok(settled),
            };
        }
        let Some(first_used_up) = self.used_up_matches(&mut put_off)? else {
            return Ok(Response::Changed);
        };
        let Some(fallback) = self.fallback_of_mode() else {
            let unfinished = put_off.into_iter().find_map(|it| it.cause);
            return Err(unfinished.or(first_used_up).unwrap_or(Cause::NoMatch));
        };
        self.withhold_failures(&put_off);
        self.prepare_fallback(fallback).map(Response::Fallback)
    }

    /// Fails the call if a used-up expectation matches it. A used-up override only uncovers what
    /// was there, the fallback included, so that one is returned in case there is none.
    ///
    /// The outer `None` means that one of them has been given more calls meanwhile.
    fn used_up_matches(&self, put_off: &mut Vec<PutOff>) -> Result<Option<Option<Cause>>, Cause> {
        let mut used_up: Vec<_> = (self.mock.lock().at(self.queue).iter_mut())
            .filter_map(|(id, it)| {
                (!it.is_available()).then(|| (it.rank, Candidate::with_matcher(id, it)))
            })
            .collect();
        used_up.sort_by_key(|(rank, _)| *rank);
        let mut first_override = None;
        for (_, (candidate, matcher)) in used_up {
            let id = candidate.id;
            if !matcher.map_or(Ok(true), |matcher| self.ask(id, matcher))? {
                continue;
            }
            let mut queues = self.mock.lock();
            let edits = queues.edits;
            let Some(expectation) = queues.at(self.queue).get(id) else { continue };
            if expectation.is_available() {
                return Ok(None);
            } else if expectation.rank < 0 {
                first_override.get_or_insert(Cause::UsedUp(id));
            } else if self.may_interrupt(expectation) {
                let (cause, definition) = (Some(Cause::UsedUp(id)), expectation.definition);
                put_off.push(PutOff { candidate, cause, edits, definition });
            } else {
                return Err(Cause::UsedUp(id));
            }
        }
        Ok(Some(first_override))
    }

    /// The call is let through. Each expectation that would have failed it keeps the failure,
    /// which counts unless its builder goes on.
    pub(super) fn withhold_failures(&self, put_off: &[PutOff]) {
        for PutOff { candidate, cause, definition, .. } in put_off {
            let Some(cause) = cause else { continue };
            if self.mock.should_withhold(self.queue, candidate.id) {
                self.mock.withhold(
                    self.queue,
                    candidate.id,
                    *definition,
                    self.diagnose(cause.clone()),
                );
            }
        }
    }

    /// For a call that fails while its thread unwinds, where a second panic would abort.
    pub fn answer_while_unwinding(&self) -> Option<Action> {
        self.prepare_fallback(self.made_up()?).ok()
    }

    /// For a call from a `Debug` impl that mockgen runs. The test did not make it, so it neither
    /// counts nor fails. The answer that is least likely to have an effect is preferred.
    pub(super) fn answer_uncounted(&self) -> Action {
        let repeatable = self.arranged_answer().filter(|(_, answer)| answer.is_repeatable());
        let action = match repeatable.and_then(|(id, answer)| self.prepare(id, answer).ok()) {
            Some(action) if action.runs_no_closure() => Some(action),
            closure => self.answer_while_unwinding().or(closure),
        };
        // Unwinding is the last resort: it may poison a lock of the user's, or meet a destructor.
        action.unwrap_or_else(|| std::panic::resume_unwind(Box::new(CalledWhileFormatting)))
    }

    /// The answer that a call would get, which is found without counting one.
    fn arranged_answer(&self) -> Option<(ExpectationId, Answer)> {
        let mut after = None;
        loop {
            let mut queues = self.mock.lock();
            let (id, expectation) = queues.at(self.queue).next_available(after)?;
            after = Some(expectation.rank);
            let answer = expectation.steps[expectation.current_step].answer.clone();
            let (_, matcher) = Candidate::with_matcher(id, expectation);
            drop(queues);
            if matcher.is_none_or(|matcher| matches!(self.ask(id, matcher), Ok(true))) {
                return Some((id, answer));
            }
        }
    }
}
