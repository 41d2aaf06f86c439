//! Getting an answer ready to run. Whatever can fail happens here, while the arguments are still
//! there for a report to show.

use super::fallback::Fallback;
use super::{Cause, Forwarded, IncomingCall};
use crate::engine::expectations::StubId;
use crate::engine::verdicts::Adoption;
use crate::engine::waiting::Guard;
use crate::engine::{Answer, Closure, Lender, LoanSource};
use crate::erased::Code;
use crate::info::{DefaultKind, LentDefault, Siblings};
use crate::loans::{Borrow, LoanCell, Refusal};
use std::any::Any;
use std::sync::Arc;

/// What is left for the mock's method to do. It must be dropped on the thread of the call.
pub struct Action {
    job: Job,
    _adoption: Adoption,
}

pub enum Job {
    /// The lock is released when this is dropped, even if the closure panics.
    RunLocked(Guard<Closure>),
    Run(Box<Closure>),
    Lend(Borrow, Arc<Lender>),
    MakeDefault(Siblings),
    LendDefault(Borrow),
    Pending,
    Panic(Arc<str>),
    Body,
    Forward(Box<Forwarded>),
    Itself,
}

impl Job {
    pub fn closure(&self) -> Option<&Closure> {
        match self {
            Self::RunLocked(closure) => Some(closure),
            Self::Run(closure) => Some(closure),
            _ => None,
        }
    }
}

const ONLY_ITS_OWN: &str = "a call falls back only to the kind of default that it came with";

impl Action {
    pub(super) fn new(job: Job, adoption: Adoption) -> Self {
        Self { job, _adoption: adoption }
    }

    pub fn runs_body(&self) -> bool {
        matches!(self.job, Job::Body)
    }

    pub fn returns_itself(&self) -> bool {
        matches!(self.job, Job::Itself)
    }

    pub fn forwards(&self) -> bool {
        matches!(self.job, Job::Forward(_))
    }

    pub fn forwarded(self) -> Forwarded {
        let Job::Forward(forwarded) = self.job else { unreachable!("the call `forwards`") };
        *forwarded
    }

    /// Whether an `async fn` has a future to await.
    pub fn is_deferred(&self) -> bool {
        matches!(self.job, Job::Pending) || self.output_code().is_some()
    }

    /// The code that turns the output of that future into the result. `None` if it never finishes.
    pub fn output_code(&self) -> Option<Code> {
        self.job.closure()?.output
    }

    /// The code that makes the result, and its state. `None` if the result is a default.
    #[track_caller]
    pub fn code(&mut self) -> Option<(&Code, &mut dyn Any)> {
        let closure: &mut Closure = match &mut self.job {
            Job::RunLocked(closure) => closure,
            Job::Run(closure) => closure,
            Job::Lend(borrow, lender) => return Some((&lender.code, borrow)),
            Job::MakeDefault(_) | Job::LendDefault(_) => return None,
            // The test asked for this panic, so it is not remembered as a failure.
            Job::Panic(message) => std::panic::panic_any(message.to_string()),
            Job::Pending | Job::Body | Job::Forward(_) | Job::Itself => {
                unreachable!("generated code carries this out by itself")
            }
        };
        let state = closure.state.get_mut().expect("`prepare` saw that this thread may use it");
        Some((&closure.code, state))
    }

    /// What the method needs in order to make up its default.
    pub fn siblings(&self) -> &Siblings {
        let Job::MakeDefault(siblings) = &self.job else { unreachable!("{ONLY_ITS_OWN}") };
        siblings
    }

    /// The default to lend.
    pub fn take_default(&mut self) -> Borrow {
        let Job::LendDefault(borrow) = &mut self.job else { unreachable!("{ONLY_ITS_OWN}") };
        borrow.pass_on()
    }
}

pub fn prepare(call: &IncomingCall<'_>, id: StubId, answer: Answer) -> Result<Job, Cause> {
    match answer {
        Answer::Repeated(closure) | Answer::Once(closure) | Answer::Each(closure) => {
            match closure.take() {
                Ok(closure) if closure.state.is_within_reach() => Ok(Job::RunLocked(closure)),
                Ok(_) => Err(Cause::Refused(id, Refusal::WrongThread)),
                Err(blocked) => Err(Cause::Blocked(id, blocked)),
            }
        }
        Answer::Concurrent(share) => Ok(Job::Run(Box::new(share()))),
        Answer::Lend(lender) => {
            let borrow = match &lender.source {
                LoanSource::Constant(value) => Borrow::Shared(Arc::clone(value)),
                LoanSource::Cell { cell, is_exclusive } => {
                    cell.borrow(*is_exclusive).map_err(|why| Cause::Refused(id, why))?
                }
                LoanSource::Default(default) => borrow_default(call, *default),
            };
            Ok(Job::Lend(borrow, lender))
        }
        Answer::Pending => Ok(Job::Pending),
        Answer::Panic(message) => Ok(Job::Panic(message)),
        Answer::Itself => Ok(Job::Itself),
        Answer::Real => prepare_fallback(call, call.real_code().ok_or(Cause::NothingReal(id))?),
        Answer::Missing => {
            prepare_fallback(call, call.missing_answer().ok_or(Cause::NoAnswer(id))?)
        }
    }
}

pub fn prepare_fallback(call: &IncomingCall<'_>, fallback: Fallback<'_>) -> Result<Job, Cause> {
    Ok(match (fallback, call.result.default) {
        (Fallback::Wrapped(wrapped, forwarding), _) => {
            Job::Forward(Box::new(wrapped.borrow(forwarding).map_err(Cause::Wrapped)?))
        }
        (Fallback::Body, _) => Job::Body,
        (Fallback::Itself, _) => Job::Itself,
        (Fallback::Default, DefaultKind::Lent(default)) => {
            Job::LendDefault(borrow_default(call, default))
        }
        (Fallback::Default, _) => Job::MakeDefault(call.mock.siblings.clone()),
    })
}

/// A default that is lent as `&T` is made once. One that is lent as `&mut T` is new each time.
fn borrow_default(call: &IncomingCall<'_>, default: LentDefault) -> Borrow {
    let make = || (default.make)(&call.mock.siblings);
    if default.is_exclusive {
        return Borrow::fresh(make(), true);
    }
    loop {
        let mut queues = call.mock.lock();
        let made = &queues.at(call.queue).lent_defaults;
        if let Some(borrow) = made.iter().find_map(|cell| cell.borrow(false).ok()) {
            return borrow;
        }
        drop(queues);
        let cell = LoanCell::new(make());
        call.mock.lock().at(call.queue).lent_defaults.push(cell);
    }
}
