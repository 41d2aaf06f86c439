//! What a call gets when no expectation takes it, or the one that does has no answer.

use super::call::{Call, Candidate, Cause, Choice};
use super::claim::{Caution, Claim, PutOff};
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

    /// No finished expectation takes the call. `None` if the queue should be searched again.
    pub(super) fn fall_back(&self, mut put_off: Vec<PutOff>) -> Result<Option<Choice>, Cause> {
        if let Some(unanswered) = put_off.iter().find(|it| it.cause.is_none()) {
            let can_answer = self.implied_answer().or(self.fallback_of_mode()).is_some();
            if !can_answer && self.wait_for_edit(unanswered.edits) {
                return Ok(None);
            }
            return match self.claim(&unanswered.candidate, Caution::TakeAnyway)? {
                Claim::Taken(claimed) => Ok(Some(Choice::Expectation(claimed))),
                Claim::Unfinished(PutOff { cause: Some(cause), .. }) => Err(cause),
                _ => Ok(None),
            };
        }
        let Some(first_used_up) = self.used_up_matches(&mut put_off)? else { return Ok(None) };
        let Some(fallback) = self.fallback_of_mode() else {
            let unfinished = put_off.into_iter().find_map(|it| it.cause);
            return Err(unfinished.or(first_used_up).unwrap_or(Cause::NoMatch));
        };
        self.withhold_failures(&put_off);
        Ok(Some(Choice::Fallback(self.prepare_fallback(fallback)?)))
    }

    /// Fails the call if a used-up expectation matches it. A used-up override only uncovers what
    /// was there, the fallback included, so that one is returned in case there is none.
    ///
    /// The outer `None` means that one of them has been given more calls meanwhile.
    fn used_up_matches(&self, put_off: &mut Vec<PutOff>) -> Result<Option<Option<Cause>>, Cause> {
        let mut used_up: Vec<_> = (self.mock.lock().at(self.queue).iter_mut())
            .filter_map(|(id, it)| {
                let is_available = it.is_available();
                (!is_available).then(|| Candidate {
                    id,
                    rank: it.rank,
                    matcher: it.matcher.clone(),
                })
            })
            .collect();
        used_up.sort_by_key(|candidate| candidate.rank);
        let mut first_override = None;
        for candidate in used_up {
            let id = candidate.id;
            if !self.is_accepted_by(id, candidate.matcher.as_ref())? {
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
        let (mut after, mut arranged) = (None, None);
        while let (None, Some(candidate)) = (&arranged, self.next_candidate(after)) {
            after = Some(candidate.rank);
            if let Ok(true) = self.is_accepted_by(candidate.id, candidate.matcher.as_ref()) {
                let mut queues = self.mock.lock();
                let expectation = queues.at(self.queue).get(candidate.id);
                arranged =
                    expectation.map(|it| (candidate.id, it.steps[it.current_step].answer.clone()));
            }
        }
        let repeatable = arranged.filter(|(_, answer)| {
            matches!(answer, Answer::Repeated(_) | Answer::Concurrent(_) | Answer::Lend { .. })
        });
        let action = match repeatable.and_then(|(id, answer)| self.prepare(id, answer, None).ok()) {
            Some(action) if action.runs_no_closure() => Some(action),
            closure => self.answer_while_unwinding().or(closure),
        };
        // Unwinding is the last resort: it may poison a lock of the user's, or meet a destructor.
        action.unwrap_or_else(|| std::panic::resume_unwind(Box::new(CalledWhileFormatting)))
    }
}
