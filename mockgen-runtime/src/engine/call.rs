//! One call, from the mock's method to the action that answers it.

use super::argument::{self, is_call_from_formatting};
use super::claim::{Caution, Claimed, PutOff};
use super::history::Claimant;
use super::matcher::NoTurn;
use super::queue::{Cursor, ExpectationId, ExpectationRef};
use super::waiting::Timeout;
use super::{
    Action, Argument, Blocked, CallRecord, Failure, HandleId, Locked, MockState, QueueId, Recorded,
    Violation, WrappedProblem,
};
use crate::erased::{Question, Views};
use crate::types::{MethodRef, Refusal, ResultInfo};
use std::cell::Cell;
use std::panic::Location;
use std::thread::ThreadId;
use std::time::Duration;

/// How long a call waits for the answer of an expectation that another thread may be building.
const SET_UP_LIMIT: Duration = Duration::from_secs(10);

pub struct Call<'a> {
    pub mock: &'a MockState,
    pub handle: HandleId,
    pub thread: ThreadId,
    pub queue: QueueId,
    pub arguments: &'a [Argument<'a>],
    pub views: &'a Views<'a>,
    /// For a mock that records. The history takes them.
    pub copies: Cell<Option<&'a mut [Option<Recorded>]>>,
    pub result: &'static ResultInfo,
    pub site: &'static Location<'static>,
}

/// Why a call fails. `diagnosis` makes a [`Failure`] of it.
#[derive(Clone)]
pub(super) enum Cause {
    NoMatch,
    UsedUp(ExpectationId),
    OutOfOrder(ExpectationId, Box<Violation>),
    NoAnswer(ExpectationId),
    NothingReal(ExpectationId),
    Blocked(ExpectationId, Blocked),
    Refused(ExpectationId, Refusal),
    Wrapped(WrappedProblem),
}

/// What came of offering a call to one expectation, or to the fallback.
pub(super) enum Response {
    Taken(Claimed),
    /// Other calls used it up while its matcher ran, or its sequence has moved on.
    UsedUp,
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
        let (mut cursor, mut put_off) = (Cursor::START, None::<Vec<PutOff>>);
        let unclaimed = loop {
            let response = match queues.at(self.queue).next_available(&mut cursor) {
                Some((id, expectation)) => {
                    let candidate = &ExpectationRef::new(self.queue, id, expectation);
                    match expectation.matcher {
                        None => self.claim(queues, candidate, Caution::PutOff),
                        Some(_) => match self.ask_matcher(queues, candidate) {
                            Ok((locked, true)) => self.claim(locked, candidate, Caution::PutOff),
                            Ok((locked, false)) => {
                                queues = locked;
                                continue;
                            }
                            Err(response) => response,
                        },
                    }
                }
                None => {
                    drop(queues);
                    self.fall_back(put_off.take().unwrap_or_default())
                }
            };
            match response {
                Response::Taken(claimed) => {
                    if let Some(put_off) = &put_off {
                        self.withhold_failures(put_off);
                    }
                    return self.carry_out(claimed);
                }
                Response::UsedUp => {}
                Response::Changed => cursor = Cursor::START,
                Response::Unfinished(unfinished) => {
                    put_off.get_or_insert_default().push(unfinished)
                }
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

    /// Whether the candidate's matcher accepts the call. It is the test's own code, so it runs
    /// without the lock.
    pub(super) fn ask_matcher<'a>(
        &'a self,
        queues: Locked<'a>,
        candidate: &ExpectationRef,
    ) -> Result<(Locked<'a>, bool), Response> {
        match &mut self.mock.take_matcher(queues, candidate, self.thread) {
            Ok(turn) => match turn.closure().ask(self.views, Question::Accepts) {
                Ok(is_accepted) => Ok((turn.end(), is_accepted)),
                Err(refusal) => Err(Response::Fails(Cause::Refused(candidate.id, refusal))),
            },
            Err(NoTurn::Gone) => Err(Response::Changed),
            Err(NoTurn::Blocked(why)) => Err(Response::Fails(Cause::Blocked(candidate.id, *why))),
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
        let copies = self.copies.take().map(|all| all.iter_mut().map(Option::take).collect());
        let record = CallRecord::new(self.method(), arguments, copies, claimant);
        self.mock.lock().at(self.queue).history.records.push(record);
    }
}
