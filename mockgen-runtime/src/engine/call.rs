//! One call, from the mock's method to the action that answers it.

use super::argument::{self, is_call_from_formatting};
use super::claim::{Caution, Claimed, PutOff};
use super::expectation::Expectation;
use super::history::Claimant;
use super::queue::ExpectationId;
use super::waiting::Timeout;
use super::{
    Action, Argument, Blocked, CallRecord, Closure, Failure, HandleId, Locked, MockState, QueueId,
    Recorded, Turns, Violation, WrappedProblem,
};
use crate::erased::{Question, Views};
use crate::types::{MethodRef, Refusal, ResultInfo};
use std::cell::Cell;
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
    /// For a mock that records. The history takes them.
    pub copies: &'a Cell<[Option<Recorded>]>,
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
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub id: ExpectationId,
    pub matchers_set: u64,
}

/// What came of offering a call to one expectation, or to the fallback.
pub(super) enum Response {
    Taken(Claimed),
    /// Its matcher rejects the call, or other calls used it up while the matcher ran.
    Declined,
    /// The queue was edited meanwhile, so the search starts again.
    Changed,
    Unfinished(PutOff),
    Fallback(Action),
    Fails(Cause),
}

impl Call<'_> {
    /// Offers the call to each available expectation, and then to the fallback of the mock's mode.
    /// Counts and records it, and prepares its answer.
    pub fn decide<'a>(&'a self, mut queues: Locked<'a>) -> Result<Action, Box<Failure>> {
        if is_call_from_formatting() {
            drop(queues);
            return Ok(self.answer_uncounted());
        }
        let (mut after, mut put_off) = (None, Vec::new());
        let unclaimed = loop {
            let response = match queues.at(self.queue).next_available(after) {
                Some((id, expectation)) => {
                    after = Some(expectation.rank);
                    let (candidate, matcher) = Candidate::with_matcher(id, expectation);
                    self.offer(queues, candidate, matcher)
                }
                None => {
                    drop(queues);
                    self.fall_back(std::mem::take(&mut put_off)).unwrap_or_else(Response::Fails)
                }
            };
            match response {
                Response::Taken(claimed) => {
                    if !put_off.is_empty() {
                        self.withhold_failures(&put_off);
                    }
                    return self.carry_out(claimed);
                }
                Response::Declined => {}
                Response::Changed => after = None,
                Response::Unfinished(unfinished) => put_off.push(unfinished),
                Response::Fallback(action) => break Ok(action),
                Response::Fails(cause) => break Err(self.diagnose(cause)),
            }
            queues = self.mock.lock();
        };
        if self.mock.lock().at(self.queue).history.count(self.mock.info.history, false) {
            self.record(None);
        }
        unclaimed
    }

    /// The matcher is the test's own code, so it runs without the lock.
    fn offer<'a>(
        &'a self,
        mut queues: Locked<'a>,
        candidate: Candidate,
        matcher: Option<Arc<Turns<Closure>>>,
    ) -> Response {
        if let Some(matcher) = matcher {
            drop(queues);
            match self.ask(candidate.id, matcher) {
                Ok(true) => queues = self.mock.lock(),
                Ok(false) => return Response::Declined,
                Err(cause) => return Response::Fails(cause),
            }
        }
        self.claim(queues, candidate, Caution::PutOff)
    }

    /// Shows the arguments to a matcher or an inspector of the expectation `id`.
    pub(super) fn ask(
        &self,
        id: ExpectationId,
        closure: Arc<Turns<Closure>>,
    ) -> Result<bool, Cause> {
        match &mut closure.take() {
            Ok(turn) => match turn.ask(self.views, Question::Accepts) {
                Ok(is_accepted) => Ok(is_accepted),
                Err(refusal) => Err(Cause::Refused(id, refusal)),
            },
            Err(blocked) => Err(Cause::Blocked(id, *blocked)),
        }
    }

    pub(super) fn method(&self) -> MethodRef {
        self.mock.method(self.queue)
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

    pub(super) fn record(&self, claimant: Option<Claimant>) {
        let kept = self.mock.info.history;
        let arguments =
            if kept.keeps_text() { argument::brief(self.arguments) } else { String::from("..") };
        let copies = || self.copies.as_slice_of_cells().iter().map(Cell::take).collect();
        let copies = kept.keeps_every_call().then(copies);
        let record = CallRecord::new(self.method(), arguments, copies, claimant);
        self.mock.lock().at(self.queue).history.records.push(record);
    }
}

impl Candidate {
    pub fn with_matcher(
        id: ExpectationId,
        expectation: &Expectation,
    ) -> (Self, Option<Arc<Turns<Closure>>>) {
        let candidate = Self { id, matchers_set: expectation.matchers_set };
        match &expectation.matcher {
            Some(matcher) => (candidate, Some(Arc::clone(&matcher.closure))),
            None => (candidate, None),
        }
    }
}
