//! What a call gets when no expectation takes it, or the one that does has no answer.

use super::call::{Call, Cause, Response};
use super::claim::{Caution, PutOff};
use super::queue::{Cursor, ExpectationId, ExpectationRef};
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
    pub(super) fn fall_back(&self, mut put_off: Vec<PutOff>) -> Response {
        if let Some(unanswered) = put_off.iter().find(|it| it.cause.is_none()) {
            let can_answer = self.implied_answer().or(self.fallback_of_mode()).is_some();
            if !can_answer && self.wait_for_edit(unanswered.edits) {
                return Response::Changed;
            }
            return match self.claim(self.mock.lock(), &unanswered.candidate, Caution::TakeAnyway) {
                Response::Unfinished(PutOff { cause: Some(cause), .. }) => Response::Fails(cause),
                Response::UsedUp | Response::Unfinished(_) => Response::Changed,
                settled => settled,
            };
        }
        let first_override = match self.used_up_matches(&mut put_off) {
            Ok(first_override) => first_override,
            Err(response) => return response,
        };
        let Some(fallback) = self.fallback_of_mode() else {
            let unfinished = put_off.into_iter().find_map(|it| it.cause);
            return Response::Fails(unfinished.or(first_override).unwrap_or(Cause::NoMatch));
        };
        self.withhold_failures(&put_off);
        self.prepare_fallback(fallback).map_or_else(Response::Fails, Response::Fallback)
    }

    /// Fails the call if a used-up expectation matches it. A used-up override only uncovers what
    /// was there, the fallback included, so that one is returned in case there is none.
    fn used_up_matches(&self, put_off: &mut Vec<PutOff>) -> Result<Option<Cause>, Response> {
        let mut queues = self.mock.lock();
        let mut used_up = Vec::new();
        for (id, it) in queues.at(self.queue).iter_mut() {
            if !it.is_available() {
                used_up.push((
                    it.rank,
                    ExpectationRef::new(self.queue, id, it),
                    it.matcher.is_some(),
                ));
            }
        }
        used_up.sort_unstable_by_key(|(rank, ..)| *rank);
        let mut first_override = None;
        for (_, candidate, has_matcher) in used_up {
            let mut is_accepted = true;
            if has_matcher {
                (queues, is_accepted) = self.ask_matcher(queues, &candidate)?;
            }
            let (edits, cause) = (queues.edits, Cause::UsedUp(candidate.id));
            let found = queues.at(self.queue).find(&candidate).filter(|_| is_accepted);
            let Some((expectation, _)) = found else { continue };
            if expectation.is_available() {
                // A builder has given it more calls meanwhile.
                return Err(Response::Changed);
            } else if expectation.rank < 0 {
                first_override.get_or_insert(cause);
            } else if self.may_interrupt(expectation) {
                let definition = expectation.definition;
                put_off.push(PutOff { candidate, cause: Some(cause), edits, definition });
            } else {
                return Err(Response::Fails(cause));
            }
        }
        Ok(first_override)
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
        let mut cursor = Cursor::START;
        loop {
            let mut queues = self.mock.lock();
            let (id, expectation) = queues.at(self.queue).next_available(&mut cursor)?;
            let answer = expectation.steps[expectation.current_step].answer.clone();
            let candidate = ExpectationRef::new(self.queue, id, expectation);
            if expectation.matcher.is_none()
                || matches!(self.ask_matcher(queues, &candidate), Ok((_, true)))
            {
                return Some((id, answer));
            }
        }
    }
}
