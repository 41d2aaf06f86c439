//! What a call gets when no stub takes it, or the one that does has no answer.

use super::action::{prepare, prepare_fallback, Job};
use super::{Cause, IncomingCall, Stop, Wrapped};
use crate::engine::expectations::{Candidate, Cursor, PassedOver, StubId};
use crate::engine::{Answer, Mode, Otherwise};
use crate::info::{DefaultKind, Forwarding, Output};

/// What can answer a call when no stub does.
#[derive(Clone, Copy)]
pub enum Fallback<'a> {
    Wrapped(&'a Wrapped, Forwarding),
    Body,
    Itself,
    Default,
}

impl Fallback<'_> {
    fn is_real_code(self) -> bool {
        matches!(self, Self::Wrapped(..) | Self::Body)
    }
}

impl IncomingCall<'_> {
    /// The wrapped object, or else the provided body.
    pub(super) fn real_code(&self) -> Option<Fallback<'_>> {
        let method = self.method().info();
        match (&self.mock.wrapped, method.forwards) {
            (Some(wrapped), Some(forwarding)) => Some(Fallback::Wrapped(wrapped, forwarding)),
            _ => method.has_body.then_some(Fallback::Body),
        }
    }

    fn made_up(&self) -> Option<Fallback<'_>> {
        match (self.method().info().output, self.result.default) {
            (Output::Receiver, _) => Some(Fallback::Itself),
            (_, DefaultKind::None) => None,
            _ => Some(Fallback::Default),
        }
    }

    /// The answer of a method that needs none from the test, even on a strict mock: `()`, or the
    /// mock itself.
    pub(in crate::engine) fn implied_answer(&self) -> Option<Fallback<'_>> {
        match self.result.default {
            DefaultKind::Unit => Some(Fallback::Default),
            _ if cfg!(feature = "nightly") => self.made_up(),
            _ => self.made_up().filter(|fallback| matches!(fallback, Fallback::Itself)),
        }
    }

    fn fallback_of_mode(&self) -> Option<Fallback<'_>> {
        match self.mock.mode {
            Mode::Strict => None,
            Mode::Partial => self.real_code(),
            Mode::Loose => self.real_code().or_else(|| self.made_up()),
        }
    }

    pub(in crate::engine) fn otherwise(&self) -> Otherwise {
        match self.fallback_of_mode() {
            None => Otherwise::Fails,
            Some(fallback) if fallback.is_real_code() => Otherwise::RunsRealCode,
            Some(_) => Otherwise::ReturnsDefault,
        }
    }

    /// What answers for a stub that has no answer of its own.
    pub(in crate::engine) fn missing_answer(&self) -> Option<Fallback<'_>> {
        let finished_future =
            || self.result.default.is_future_of_unit().then_some(Fallback::Default);
        self.implied_answer().or_else(|| self.fallback_of_mode()).or_else(finished_future)
    }

    pub(super) fn runs_real_code_for(&self, answer: &Answer) -> bool {
        match answer {
            Answer::Real => true,
            Answer::Missing => self.missing_answer().is_some_and(Fallback::is_real_code),
            _ => false,
        }
    }
}

/// Answers a call that no available stub takes. If a used-up stub matches it, the call fails. A
/// used-up override does not count, since it is meant to let the earlier set-up apply again.
pub fn fall_back(call: &IncomingCall<'_>, mut passed: PassedOver) -> Result<Job, Stop> {
    let used_up = call.mock.lock().at(call.queue).used_up_ordinary();
    for candidate in &used_up {
        if call.is_accepted_by(candidate)? {
            let mut queues = call.mock.lock();
            let stub = queues.at(call.queue).unchanged(candidate).ok_or(Stop::Restart)?;
            if stub.is_available() {
                return Err(Stop::Restart);
            } else if !stub.is_override() {
                passed.add_or_fail(call, candidate, stub, Cause::UsedUp(candidate.id))?;
            }
        }
    }
    let Some(fallback) = call.fallback_of_mode() else {
        return Err(Stop::Fails(
            passed.into_cause().map_or_else(|| why_nothing_matches(call), Ok)?,
        ));
    };
    passed.give_way(call, fallback.is_real_code())?;
    prepare_fallback(call, fallback).map_err(Stop::Fails)
}

fn why_nothing_matches(call: &IncomingCall<'_>) -> Result<Cause, Stop> {
    let overrides = call.mock.lock().at(call.queue).used_up_overrides();
    for candidate in &overrides {
        if call.is_accepted_by(candidate)? {
            return Ok(Cause::UsedUp(candidate.id));
        }
    }
    Ok(Cause::NoMatch)
}

pub fn made_up_job(call: &IncomingCall<'_>) -> Option<Job> {
    prepare_fallback(call, call.made_up()?).ok()
}

/// The panic payload that stops a `Debug` impl, when it calls a mock and nothing can answer.
struct CalledWhileFormatting;

/// Answers a call from an argument's `Debug` impl, which mockgen itself is running. The test did
/// not make that call, so it neither counts nor fails. It gets the answer that is least likely to
/// have an effect.
pub fn answer_uncounted(call: &IncomingCall<'_>) -> Job {
    let repeatable = arranged_answer(call).filter(|(_, answer)| answer.is_repeatable());
    let job = match repeatable.and_then(|(id, answer)| prepare(call, id, answer).ok()) {
        Some(job) if job.closure().is_none_or(|closure| closure.code.is_value()) => Some(job),
        runs_a_closure => made_up_job(call).or(runs_a_closure),
    };
    // Unwinding is the last resort, since it may poison one of the test's locks.
    job.unwrap_or_else(|| std::panic::resume_unwind(Box::new(CalledWhileFormatting)))
}

/// The answer that the call would get if it counted.
fn arranged_answer(call: &IncomingCall<'_>) -> Option<(StubId, Answer)> {
    let mut cursor = Cursor::default();
    let accepts = |candidate: &Candidate| matches!(call.is_accepted_by(candidate), Ok(true));
    let candidate = std::iter::from_fn(|| call.next_candidate(&mut cursor)).find(accepts)?;
    let mut queues = call.mock.lock();
    let stub = queues.at(call.queue).unchanged(&candidate)?;
    let step = stub.next_step()?;
    Some((candidate.id, stub.steps[step].answer.clone()))
}
