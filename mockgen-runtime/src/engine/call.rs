//! One call, from the mock's method to the action that answers it.

use super::argument::{self, is_call_from_formatting};
use super::claim::{Caution, Claim, Claimed};
use super::history::Claimant;
use super::queue::ExpectationId;
use super::waiting::Timeout;
use super::{
    Action, Argument, Blocked, CallRecord, Copies, Failure, HandleId, Matcher, MockState, QueueId,
    Violation, WrappedProblem,
};
use crate::erased::{Question, Views};
use crate::types::{MethodRef, Refusal, ResultInfo};
use std::panic::Location;
use std::sync::Arc;
use std::time::Duration;

/// How long a call waits for the answer of an expectation that another thread may be building.
const SET_UP_LIMIT: Duration = Duration::from_secs(10);

pub struct Call<'a> {
    pub mock: &'a MockState,
    pub handle: HandleId,
    pub queue: QueueId,
    pub arguments: &'a [Argument<'a>],
    pub views: &'a Views<'a>,
    pub result: &'static ResultInfo,
    pub site: &'static Location<'static>,
}

/// Why a call fails. `diagnosis` makes a [`Failure`] of it.
#[derive(Clone)]
pub(super) enum Cause {
    NoMatch,
    UsedUp(ExpectationId),
    OutOfOrder(ExpectationId, Violation),
    NoAnswer(ExpectationId),
    NothingReal(ExpectationId),
    Blocked(ExpectationId, Blocked),
    Refused(ExpectationId, Refusal),
    Wrapped(WrappedProblem),
}

/// An available expectation, as it was when the queue was last locked.
#[derive(Clone)]
pub(super) struct Candidate {
    pub id: ExpectationId,
    pub rank: isize,
    pub matcher: Option<Matcher>,
}

/// Who answers.
pub(super) enum Choice {
    Expectation(Claimed),
    Fallback(Action),
}

impl Call<'_> {
    /// Counts and records the call, and prepares its answer. `copies` are for a mock that records.
    pub fn decide(&self, copies: Option<Copies>) -> Result<Action, Box<Failure>> {
        if is_call_from_formatting() {
            return Ok(self.answer_uncounted());
        }
        let unclaimed = match self.choose() {
            Ok(Choice::Expectation(mut claimed)) => {
                // Before the inspectors: a test that a capture wakes must find the call recorded.
                let is_recorded = claimed.to_record.is_some();
                if let Some(claimant) = claimed.to_record.take() {
                    self.record(copies, Some(claimant));
                }
                return self
                    .carry_out(claimed)
                    .map_err(|cause| self.diagnose_own(cause, is_recorded));
            }
            Ok(Choice::Fallback(action)) => Ok(action),
            Err(cause) => Err(self.diagnose(cause)),
        };
        if self.mock.lock().at(self.queue).history.count(self.mock.info.history, false) {
            self.record(copies, None);
        }
        unclaimed
    }

    /// The first available expectation that accepts the call takes it. If none does, the call
    /// falls back as the mock's mode says.
    fn choose(&self) -> Result<Choice, Cause> {
        let (mut after, mut put_off) = (None, Vec::new());
        loop {
            while let Some(candidate) = self.next_candidate(after) {
                after = Some(candidate.rank);
                if !self.is_accepted_by(candidate.id, candidate.matcher.as_ref())? {
                    continue;
                }
                match self.claim(&candidate, Caution::PutOff)? {
                    Claim::Taken(claimed) => {
                        self.withhold_failures(&put_off);
                        return Ok(Choice::Expectation(claimed));
                    }
                    Claim::UsedUp => {}
                    Claim::Changed => after = None,
                    Claim::Unfinished(unfinished) => put_off.push(unfinished),
                }
            }
            match self.fall_back(std::mem::take(&mut put_off))? {
                Some(choice) => return Ok(choice),
                // An unfinished expectation was edited while the call waited for it.
                None => after = None,
            }
        }
    }

    pub(super) fn method(&self) -> MethodRef {
        self.mock.method(self.queue)
    }

    pub(super) fn next_candidate(&self, after: Option<isize>) -> Option<Candidate> {
        let mut queues = self.mock.lock();
        let (id, expectation) = queues.at(self.queue).next_available(after)?;
        Some(Candidate { id, rank: expectation.rank, matcher: expectation.matcher.clone() })
    }

    pub(super) fn is_accepted_by(
        &self,
        id: ExpectationId,
        matcher: Option<&Matcher>,
    ) -> Result<bool, Cause> {
        let Some(matcher) = matcher else { return Ok(true) };
        match Arc::clone(&matcher.closure).take() {
            Ok(mut closure) => {
                closure.ask(self.views, Question::Accepts).map_err(|why| Cause::Refused(id, why))
            }
            Err(blocked) => Err(Cause::Blocked(id, blocked)),
        }
    }

    /// Waits for a builder to go on. `false` if none did in time.
    pub(super) fn wait_for_edit(&self, edits_seen: u64) -> bool {
        let (mut queues, mut timeout) = (self.mock.lock(), Timeout::configured_or(SET_UP_LIMIT));
        queues.waiting_calls += 1;
        while queues.edits == edits_seen && timeout.check().is_ok() {
            queues = timeout.wait(&self.mock.edited, queues);
        }
        queues.waiting_calls -= 1;
        queues.edits != edits_seen
    }

    fn record(&self, copies: Option<Copies>, claimant: Option<Claimant>) {
        let arguments = match self.mock.info.history.keeps_text() {
            true => argument::brief(self.arguments),
            false => String::from(".."),
        };
        let record = CallRecord::new(self.method(), arguments, copies, claimant);
        self.mock.lock().at(self.queue).history.records.push(record);
    }
}
