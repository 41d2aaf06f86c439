//! Calls that arrive while an expectation is still being set up.
//!
//! Each builder takes effect at once, and nothing marks the end of a chain. So another thread may
//! see `expect_get().never()` just before `.when(..)` narrows it. A call from the builder's own
//! thread or handle cannot be in the middle of the chain. For any other call:
//!
//! - A stub that has no answer yet is passed over. If nothing else can answer, the call waits.
//! - A stub that would fail the call is passed over too, and *withholds* the failure. That counts
//!   only if the chain turns out to have ended. If real code would run, the call waits instead.
//! - A call that the stub does take is *provisional*: a later builder may take it off the count.

use super::stub::Step;
use super::{Answer, Candidate, Stub};
use crate::engine::calls::{Cause, IncomingCall, Stop};
use crate::engine::failures::diagnose;
use crate::engine::{lock, Failure, HandleId, Patience, Remembered};
use crate::erased::current_thread;
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;
use std::time::Duration;

/// How long a call waits to see whether a stub that could do without an answer gets one.
const PAUSE_FOR_AN_OPTIONAL_ANSWER: Duration = Duration::from_secs(1);

/// How far the set-up of one stub has got.
pub struct SetUp {
    /// `None` once the chain is known to have ended.
    builder: Option<(ThreadId, HandleId)>,
    /// Counts the changes to the stub's matcher, counts and answers.
    revision: u64,
    /// A call has waited for this revision in vain, so later calls do not wait again.
    is_given_up: bool,
    /// For each step, how many of its calls are provisional.
    provisional_calls: Vec<usize>,
    withheld: Option<Box<Failure>>,
    waiting: Vec<Arc<Wait>>,
}

/// A call that waits for a chain to go on. The call and the stub share it, as either may go first.
pub struct Wait {
    /// How the call fails if the chain has ended.
    failure: Box<Failure>,
    is_forbidden: bool,
    fate: Mutex<Fate>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Open,
    /// The chain has gone on, or the call has ended.
    Over,
    /// The mock has counted it as a failure already.
    Reported,
}

impl Wait {
    /// Changes its fate if that is still open, and returns what it was.
    fn settle(&self, new: Fate) -> Fate {
        let mut fate = lock(&self.fate);
        if *fate == Fate::Open {
            std::mem::replace(&mut fate, new)
        } else {
            *fate
        }
    }

    pub fn end(&self) -> Fate {
        self.settle(Fate::Over)
    }

    fn report(&self) -> Option<Remembered> {
        (self.settle(Fate::Reported) == Fate::Open)
            .then(|| Remembered::Waiting(self.failure.clone()))
    }
}

impl SetUp {
    pub(super) fn new(handle: HandleId) -> Self {
        Self {
            builder: Some((current_thread(), handle)),
            revision: 0,
            is_given_up: false,
            provisional_calls: Vec::new(),
            withheld: None,
            waiting: Vec::new(),
        }
    }

    fn is_interrupted_by(&self, call: &IncomingCall<'_>) -> bool {
        self.builder.is_some_and(|(thread, handle)| thread != call.thread && handle != call.handle)
    }

    /// A builder has changed which calls the stub takes, so what it did to earlier ones is void.
    pub(super) fn revise(&mut self) {
        self.revision += 1;
        (self.is_given_up, self.withheld) = (false, None);
        self.waiting.drain(..).for_each(|wait| _ = wait.end());
    }

    /// The chain has ended, so the calls that it forbids have failed, and so has one that was let through.
    pub fn finish(&mut self) -> Vec<Remembered> {
        self.builder = None;
        let forbidden =
            self.waiting.iter().filter(|wait| wait.is_forbidden).filter_map(|wait| wait.report());
        self.withheld.take().map(Remembered::Withheld).into_iter().chain(forbidden).collect()
    }

    /// Verifying a mock ends its set-up, so a call that was let through or still waits has failed.
    pub fn take_failures(&mut self) -> Vec<Remembered> {
        let waiting = self.waiting.drain(..).filter_map(|wait| wait.report());
        self.withheld.take().map(Remembered::Withheld).into_iter().chain(waiting).collect()
    }

    pub fn note_call(&mut self, call: &IncomingCall<'_>, step: usize) {
        if self.is_interrupted_by(call) {
            self.provisional_calls.resize(self.provisional_calls.len().max(step + 1), 0);
            self.provisional_calls[step] += 1;
        }
    }
}

impl Stub {
    /// Takes the provisional calls off the counts, from `first_step` on.
    pub(super) fn undo_provisional_calls(&mut self, first_step: usize) {
        if self.set_up.builder.is_some() {
            for step in first_step..self.set_up.provisional_calls.len() {
                let calls = std::mem::take(&mut self.set_up.provisional_calls[step]);
                self.uncount_calls(step, calls);
            }
        }
    }

    /// Nothing has been said of it yet but, perhaps, its place in the queue.
    fn is_bare(&self) -> bool {
        self.matcher.is_none()
            && self.inspectors.is_empty()
            && matches!(
                &self.steps[..],
                [Step { times: None, answer: Answer::Missing, setter: None, .. }]
            )
    }
}

/// The unfinished stubs that match one call, and that it has passed over.
#[derive(Default)]
pub struct PassedOver(Vec<Passed>);

struct Passed {
    candidate: Candidate,
    revision: u64,
    why: Why,
}

enum Why {
    /// `is_bare` is false if it has a matcher, a count or an inspector.
    NoAnswer { is_bare: bool },
    /// `is_forbidden` is true if it would do so because it allows no call at all.
    WouldFail { cause: Cause, is_forbidden: bool },
}

impl PassedOver {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the call passes over this stub, whose next step has no answer.
    pub fn add_unanswered(
        &mut self,
        call: &IncomingCall<'_>,
        candidate: &Candidate,
        stub: &Stub,
    ) -> bool {
        // A method that needs no answer looks finished once it has a matcher or a count.
        let is_bare = stub.is_bare();
        (is_bare || call.implied_answer().is_none())
            && self.add(call, candidate, stub, Why::NoAnswer { is_bare })
    }

    /// Fails the call for `cause`, unless it passes over this stub.
    pub fn add_or_fail(
        &mut self,
        call: &IncomingCall<'_>,
        candidate: &Candidate,
        stub: &mut Stub,
        cause: Cause,
    ) -> Result<(), Stop> {
        let is_forbidden = stub.next_step().is_none() && stub.last_step().most_calls() == 0;
        let why = Why::WouldFail { cause: cause.clone(), is_forbidden };
        if self.add(call, candidate, stub, why) {
            Ok(())
        } else {
            Err(Stop::Fails(cause))
        }
    }

    fn add(
        &mut self,
        call: &IncomingCall<'_>,
        candidate: &Candidate,
        stub: &Stub,
        why: Why,
    ) -> bool {
        let set_up = &stub.set_up;
        let passes = set_up.is_interrupted_by(call) && !set_up.is_given_up;
        if passes {
            self.0.push(Passed { candidate: candidate.clone(), revision: set_up.revision, why });
        }
        passes
    }

    /// No other stub takes the call. Returns the first one that only lacked an answer, if the mock
    /// can make one up. If it cannot, the call waits for the answer.
    pub fn take_unanswered(&mut self, call: &IncomingCall<'_>) -> Result<Option<Candidate>, Stop> {
        let Some(index) = self.0.iter().position(|it| matches!(it.why, Why::NoAnswer { .. }))
        else {
            return Ok(None);
        };
        if call.missing_answer().is_none() {
            let passed = &self.0[index];
            return Err(passed.wait_for_an_answer(call));
        }
        // Those after it would never have seen the call.
        Ok(self.0.drain(index..).next().map(|passed| passed.candidate))
    }

    /// Nothing can answer the call. This is how the first of these would have failed it.
    pub fn into_cause(self) -> Option<Cause> {
        self.0.into_iter().find_map(|passed| match passed.why {
            Why::WouldFail { cause, .. } => Some(cause),
            Why::NoAnswer { .. } => None,
        })
    }

    /// Call this, with the mock unlocked, before something else answers the call.
    pub fn give_way(&self, call: &IncomingCall<'_>, to_real_code: bool) -> Result<(), Stop> {
        for passed in &self.0 {
            match &passed.why {
                Why::WouldFail { cause, is_forbidden: true } if to_real_code => {
                    return Err(passed.wait_while_forbidden(call, cause));
                }
                Why::WouldFail { cause, .. } => passed.withhold(call, cause)?,
                Why::NoAnswer { is_bare: false } if call.missing_answer().is_some() => {
                    return Err(passed.wait(call, Patience::of(PAUSE_FOR_AN_OPTIONAL_ANSWER)));
                }
                Why::NoAnswer { .. } => {}
            }
        }
        Ok(())
    }
}

impl Passed {
    /// Runs `change` under the lock, unless the set-up has gone on since the stub was passed over.
    fn if_unchanged<T>(
        &self,
        call: &IncomingCall<'_>,
        change: impl FnOnce(&mut SetUp) -> T,
    ) -> Result<T, Stop> {
        let mut queues = call.mock.lock();
        let set_up = queues.at(call.queue).get(self.candidate.id).map(|stub| &mut stub.set_up);
        let unchanged = set_up.filter(|it| it.builder.is_some() && it.revision == self.revision);
        unchanged.map(change).ok_or(Stop::Restart)
    }

    fn withhold(&self, call: &IncomingCall<'_>, cause: &Cause) -> Result<(), Stop> {
        // One failure is enough, and a thread that polls may bring thousands.
        if self.if_unchanged(call, |set_up| set_up.withheld.is_none())? {
            let failure = diagnose(call, cause.clone());
            self.if_unchanged(call, |set_up| set_up.withheld = Some(failure))?;
        }
        Ok(())
    }

    /// From now on, the call counts as failed if the mock is verified.
    fn start_waiting(&self, call: &IncomingCall<'_>, cause: Cause) -> Result<Arc<Wait>, Stop> {
        let is_forbidden = matches!(cause, Cause::UsedUp(_));
        let wait = Arc::new(Wait {
            failure: diagnose(call, cause),
            is_forbidden,
            fate: Mutex::new(Fate::Open),
        });
        self.if_unchanged(call, |set_up| {
            call.wait.replace(Some(Arc::clone(&wait))).inspect(|earlier| _ = earlier.end());
            set_up.waiting.push(Arc::clone(&wait));
        })?;
        Ok(wait)
    }

    fn wait_for_an_answer(&self, call: &IncomingCall<'_>) -> Stop {
        let started = self.start_waiting(call, Cause::NoAnswer(self.candidate.id));
        started.map_or_else(|stop| stop, |_| self.wait(call, Patience::short()))
    }

    /// Only the stub's own chain can lift its ban. Whatever else the test does, the call fails.
    fn wait_while_forbidden(&self, call: &IncomingCall<'_>, cause: &Cause) -> Stop {
        let Ok(wait) = self.start_waiting(call, cause.clone()) else { return Stop::Restart };
        let mut patience = Patience::short();
        while *lock(&wait.fate) == Fate::Open && !patience.is_spent() {
            patience.nap();
        }
        if *lock(&wait.fate) == Fate::Over {
            return Stop::Restart;
        }
        let _ = self.if_unchanged(call, |set_up| set_up.is_given_up |= patience.is_spent());
        Stop::HasFailed(wait.failure.clone())
    }

    /// Waits until the set-up goes on or the patience runs out. Either way the search starts again.
    fn wait(&self, call: &IncomingCall<'_>, mut patience: Patience) -> Stop {
        let edits = || call.mock.lock().at(call.queue).edits;
        let edits_seen = edits();
        while self.if_unchanged(call, |set_up| set_up.is_given_up |= patience.is_spent()).is_ok()
            && !patience.is_spent()
            && edits() == edits_seen
        {
            patience.nap();
        }
        Stop::Restart
    }
}
