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
use crate::engine::{Failure, HandleId, Patience, Remembered};
use crate::erased::current_thread;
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
    /// How each waiting call will fail if the chain has ended.
    waiting: Vec<(ThreadId, Box<Failure>)>,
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
        self.waiting.clear();
    }

    /// The chain has ended, so a failure that was withheld now counts.
    pub fn finish(&mut self) -> Option<Remembered> {
        self.builder = None;
        self.withheld.take().map(Remembered::Withheld)
    }

    /// Verifying a mock ends its set-up, so a call that was let through or still waits has failed.
    pub fn take_failures(&mut self) -> Vec<Remembered> {
        let waiting = self.waiting.drain(..).map(|(_, failure)| Remembered::Waiting(failure));
        self.withheld.take().map(Remembered::Withheld).into_iter().chain(waiting).collect()
    }

    /// The thread's call has been answered, or has failed in the ordinary way.
    pub fn stop_waiting(&mut self, thread: ThreadId) {
        self.waiting.retain(|(waiter, _)| *waiter != thread);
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
            return Err(passed.wait_or_fail(call, Cause::NoAnswer(passed.candidate.id)));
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
                    return Err(passed.wait_or_fail(call, cause.clone()));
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

    /// As [`wait`](Self::wait), but the call counts as failed if the mock is verified meanwhile.
    fn wait_or_fail(&self, call: &IncomingCall<'_>, cause: Cause) -> Stop {
        let failure = diagnose(call, cause);
        call.has_waited.set(true);
        let noted = self.if_unchanged(call, |set_up| {
            set_up.stop_waiting(call.thread);
            set_up.waiting.push((call.thread, failure));
        });
        noted.map_or_else(|stop| stop, |()| self.wait(call, Patience::short()))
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
