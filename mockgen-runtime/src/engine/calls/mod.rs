//! One call, from the mock's method to the action that answers it.

mod action;
mod claim;
mod fallback;
mod history;
mod reentry;
mod unwinding;
mod wrapped;

pub use action::Action;
pub use history::{CallList, CallRecord, PastCalls, Recorded};
pub(super) use history::{CallLog, Claimant};
pub use reentry::InProgress;
pub(super) use unwinding::forget_defaults_given;
pub use unwinding::Rescue;
pub use wrapped::{Forwarded, Wrapped};

use super::expectations::{Candidate, Closure, Cursor, Fate, PassedOver, StubId, Violation, Wait};
use super::failures::{self, diagnose, is_call_from_formatting};
use super::{
    Argument, Blocked, ClosureKind, Failure, HandleId, MockState, QueueId, Remembered,
    WrappedProblem,
};
use crate::erased::{Question, Views};
use crate::info::{MethodRef, ResultInfo};
use crate::loans::Refusal;
use action::Job;
use claim::{Claimed, Unanswered};
use std::cell::Cell;
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe, Location};
use std::sync::Arc;
use std::thread::ThreadId;

pub struct IncomingCall<'a> {
    pub mock: &'a MockState,
    pub handle: HandleId,
    pub thread: ThreadId,
    pub queue: QueueId,
    /// The arguments as a report shows them.
    pub arguments: &'a [Argument<'a>],
    /// The arguments as a matcher sees them.
    pub views: &'a Views<'a>,
    /// Copies of the arguments, if the mock has the option `record`. They are moved into the
    /// history.
    pub copies: Cell<Option<&'a mut [Option<Recorded>]>>,
    pub result: &'static ResultInfo,
    pub site: &'static Location<'static>,
    /// Its latest wait for a stub that is still being set up.
    pub wait: Cell<Option<Arc<Wait>>>,
}

/// Why a call fails. [`diagnose`] gathers the details.
#[derive(Clone)]
pub(super) enum Cause {
    NoMatch,
    UsedUp(StubId),
    OutOfOrder(StubId, Box<Violation>),
    NoAnswer(StubId),
    NothingReal(StubId),
    Blocked(StubId, Blocked),
    Refused(StubId, Refusal),
    Wrapped(WrappedProblem),
}

/// Why a search of the queue has ended without an answer.
pub(super) enum Stop {
    /// The test changed the stubs while the mock was unlocked.
    Restart,
    Fails(Cause),
    /// The call has failed after a wait. The details were gathered before that, since the stub may
    /// be gone now.
    HasFailed(Box<Failure>),
}

/// Who answers a call.
enum Found {
    Stub(Claimed),
    /// No stub does, so the mock falls back on this.
    Fallback(Job),
}

impl IncomingCall<'_> {
    /// Finds who answers the call, counts and records it, and prepares the answer.
    pub fn decide(&self) -> Result<Action, Box<Failure>> {
        let adoption = self.mock.adopt_new_mocks();
        let job =
            if is_call_from_formatting() { fallback::answer_uncounted(self) } else { self.job()? };
        Ok(Action::new(job, adoption))
    }

    fn job(&self) -> Result<Job, Box<Failure>> {
        let found = loop {
            match self.search() {
                Ok(found) => break Ok(found),
                Err(Stop::Fails(cause)) => break Err(diagnose(self, cause)),
                Err(Stop::HasFailed(failure)) => break Err(failure),
                Err(Stop::Restart) => {}
            }
        };
        let outcome = match found {
            Ok(Found::Stub(claimed)) => claimed.carry_out(self),
            Ok(Found::Fallback(job)) => self.record_unclaimed(Ok(job)),
            Err(failure) => self.record_unclaimed(Err(failure)),
        };
        if outcome.is_ok() {
            self.wait.take().inspect(|wait| _ = wait.end());
        }
        outcome
    }

    /// Offers the call to each available stub in turn, and then to the mock's fallback.
    fn search(&self) -> Result<Found, Stop> {
        let (mut cursor, mut passed) = (Cursor::default(), PassedOver::default());
        while let Some(candidate) = self.next_candidate(&mut cursor) {
            if self.is_accepted_by(&candidate)? {
                if let Some(claimed) =
                    claim::offer(self, &candidate, &mut passed, Unanswered::MayPassOver)?
                {
                    return Ok(Found::Stub(claimed));
                }
            }
        }
        if let Some(candidate) = passed.take_unanswered(self)? {
            let claimed = claim::offer(self, &candidate, &mut passed, Unanswered::Takes)?;
            return claimed.map(Found::Stub).ok_or(Stop::Restart);
        }
        fallback::fall_back(self, passed).map(Found::Fallback)
    }

    fn next_candidate(&self, cursor: &mut Cursor) -> Option<Candidate> {
        self.mock.lock().at(self.queue).next_available(cursor)
    }

    /// Runs the candidate's matcher. That is the test's own code, so the mock is not locked.
    fn is_accepted_by(&self, candidate: &Candidate) -> Result<bool, Stop> {
        let Some(matcher) = &candidate.matcher else { return Ok(true) };
        let is_in_place = || self.mock.lock().at(self.queue).unchanged(candidate).is_some();
        let taken = matcher.closure.take_while(&is_in_place);
        let taken = taken.map_err(|why| Stop::Fails(Cause::Blocked(candidate.id, why)))?;
        self.show_to(&mut *taken.ok_or(Stop::Restart)?, ClosureKind::Matcher, candidate.id)
            .map_err(Stop::Fails)
    }

    /// Runs a closure that looks at the arguments. The mock is told if it panics.
    fn show_to(&self, closure: &mut Closure, kind: ClosureKind, id: StubId) -> Result<bool, Cause> {
        match catch_unwind(AssertUnwindSafe(|| closure.ask(self.views, Question::Accepts))) {
            Ok(verdict) => verdict.map_err(|why| Cause::Refused(id, why)),
            Err(payload) => {
                self.mock.note_panic(failures::panicked(self, kind, id, &*payload));
                resume_unwind(payload)
            }
        }
    }

    pub(super) fn method(&self) -> MethodRef {
        self.mock.method(self.queue)
    }

    fn record_unclaimed<T>(&self, outcome: T) -> T {
        if self.mock.lock().at(self.queue).log.count(self.mock.info.history, None) {
            self.record(None);
        }
        outcome
    }

    fn record(&self, claimant: Option<Claimant>) {
        let keeps_text = self.mock.info.history.keeps_text();
        let arguments =
            if keeps_text { failures::brief(self.arguments) } else { String::from("..") };
        let copies = self.copies.take().map(|all| all.iter_mut().map(Option::take).collect());
        let record = CallRecord::new(self.method(), arguments, copies, claimant);
        self.mock.lock().at(self.queue).log.push(record);
    }

    /// Has the mock remember that this call failed. `summary` is the report in one line.
    pub fn fail(&self, report: &str, summary: String) {
        // Both changes happen under one lock. Otherwise a verification could see the call as
        // neither waiting nor failed.
        let queues = self.mock.lock();
        if !self.wait.take().is_some_and(|wait| wait.end() == Fate::Reported) {
            self.mock.remember_all(queues, vec![Remembered::raised(report, summary)]);
        }
    }
}
