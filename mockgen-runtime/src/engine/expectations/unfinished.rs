//! Calls that arrive while an expectation is still being set up.
//!
//! Each builder takes effect at once, and nothing marks the end of a chain. So another thread may
//! see `expect_get().never()` just before `.when(..)` narrows it. A call from the builder's own
//! thread or handle cannot be in the middle of the chain. Any other call follows these rules:
//!
//! - It skips a stub that has no answer yet. If nothing else can answer, it waits for that one.
//! - It also skips a stub that would fail it. The stub keeps the failure, which is then called
//!   *withheld*, and raises it only if no further builder follows. But if skipping a `never()`
//!   would run real code, the call waits instead.
//! - If the stub does take the call, the call is *provisional*: a later builder may take it off the
//!   count.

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

/// A call that waits for the next builder of a chain. The call and the stub share this, since
/// either may be dropped first.
pub struct Wait {
    /// How the call fails if the chain has ended.
    failure: Box<Failure>,
    is_forbidden: bool,
    fate: Mutex<Fate>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Open,
    /// Another builder has followed, or the call has ended.
    Over,
    /// The mock has counted it as a failure already.
    Reported,
}

impl Wait {
    /// Sets the outcome of the wait, unless it has one already. Returns what it was before.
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

    /// A builder has changed which calls the stub takes. So a withheld failure is forgotten, and
    /// the waiting calls search again.
    pub(super) fn revise(&mut self) {
        self.revision += 1;
        (self.is_given_up, self.withheld) = (false, None);
        self.waiting.drain(..).for_each(|wait| _ = wait.end());
    }

    /// Ends the set-up, and returns the failures that are now certain: a wrong call that was let
    /// through, and the calls that wait at a `never()`.
    pub fn finish(&mut self) -> Vec<Remembered> {
        self.builder = None;
        let forbidden =
            self.waiting.iter().filter(|wait| wait.is_forbidden).filter_map(|wait| wait.report());
        self.withheld.take().map(Remembered::Withheld).into_iter().chain(forbidden).collect()
    }

    /// Verifying ends the set-up. A wrong call that was let through during set-up now becomes a
    /// failure, and so does a call that is still waiting.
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

    /// Whether it is a plain `expect_*()` so far, with at most `overriding()` after it.
    fn is_bare(&self) -> bool {
        self.matcher.is_none()
            && self.inspectors.is_empty()
            && matches!(
                &self.steps[..],
                [Step { times: None, answer: Answer::Missing, setter: None, .. }]
            )
    }
}

/// The unfinished stubs that match one call, and that the call has skipped.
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

    /// Adds this stub, whose next step has no answer, if the call should skip it. Returns whether
    /// it did.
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

    /// Adds this stub if the call should skip it. Otherwise fails the call for `cause`.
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

    /// For a call that no finished stub takes. Returns the first skipped stub that only lacked an
    /// answer, if the mock can make one up. If it cannot, this waits for the answer.
    pub fn take_unanswered(&mut self, call: &IncomingCall<'_>) -> Result<Option<Candidate>, Stop> {
        let Some(index) = self.0.iter().position(|it| matches!(it.why, Why::NoAnswer { .. }))
        else {
            return Ok(None);
        };
        if call.missing_answer().is_none() {
            let passed = &self.0[index];
            return Err(passed.wait_for_an_answer(call));
        }
        // The stubs after it would never have seen the call, so they are forgotten.
        Ok(self.0.drain(index..).next().map(|passed| passed.candidate))
    }

    /// For a call that nothing can answer: the failure that the first skipped stub would have
    /// given.
    pub fn into_cause(self) -> Option<Cause> {
        self.0.into_iter().find_map(|passed| match passed.why {
            Why::WouldFail { cause, .. } => Some(cause),
            Why::NoAnswer { .. } => None,
        })
    }

    /// Prepares for something other than the skipped stubs to answer the call. That may withhold a
    /// failure or wait, so the mock must be unlocked.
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

    /// Waits at an unfinished `never()`. The call goes on only if another builder of that same
    /// chain follows. Whatever else the test does, the call fails.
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
