//! Getting an answer ready, so that nothing can go wrong once the call has been handed to it.

use super::call::{Call, Cause};
use super::claim::{Claimed, Extras};
use super::fallback::Fallback;
use super::line::Sharing;
use super::queue::ExpectationId;
use super::turns::{Permit, Turn};
use super::{Answer, Closure, Failure, Lender, LoanSource, WrappedProblem};
use crate::erased::{Code, Question};
use crate::types::{Borrow, DefaultKind, Forwarding, LentDefault, Refusal, Siblings, Variable};
use std::any::Any;
use std::sync::atomic::Ordering;
use std::sync::Arc;

/// What is left for the mock's method to do.
pub enum Action {
    /// The turn ends when this is dropped, even if the closure panics.
    RunInTurn(Turn<Closure>),
    Run(Box<Closure>),
    Lend(Borrow, Arc<Lender>),
    MakeDefault(Siblings),
    LendDefault(Borrow),
    Pending,
    Panic(Arc<String>),
    Body,
    Forward(Box<Forwarded>),
    Itself,
}

/// The wrapped object, borrowed for one call.
pub struct Forwarded {
    // The borrow ends first, so that the next turn finds the object free.
    pub(crate) borrow: Borrow,
    _permit: Permit,
}

impl Action {
    pub fn closure(&self) -> Option<&Closure> {
        match self {
            Self::RunInTurn(closure) => Some(closure),
            Self::Run(closure) => Some(closure),
            _ => None,
        }
    }

    pub fn is_deferred(&self) -> bool {
        matches!(self, Self::Pending) || self.closure().is_some_and(|it| it.output.is_some())
    }

    pub(super) fn runs_no_closure(&self) -> bool {
        self.closure().is_none_or(|closure| closure.code.is_value())
    }

    /// The code that makes the result, and its state. `None` if the result is a default.
    #[track_caller]
    pub fn code(&mut self) -> Option<(&Code, &mut dyn Any)> {
        let closure: &mut Closure = match self {
            Self::RunInTurn(closure) => closure,
            Self::Run(closure) => closure,
            Self::Lend(borrow, lender) => return Some((&lender.code, borrow)),
            Self::MakeDefault(_) | Self::LendDefault(_) => return None,
            // The test asked for this panic, so it is not remembered as a failure.
            Self::Panic(message) => std::panic::panic_any(String::clone(message)),
            Self::Pending | Self::Body | Self::Forward(_) | Self::Itself => {
                unreachable!("generated code carries this out by itself")
            }
        };
        let Some(state) = closure.state.get_mut() else {
            unreachable!("an action is carried out on the thread that it was prepared on")
        };
        Some((&closure.code, state))
    }

    /// For making a default.
    pub fn siblings(&self) -> &Siblings {
        let Self::MakeDefault(siblings) = self else { unreachable!("{ONLY_ITS_OWN}") };
        siblings
    }

    /// The default to lend.
    pub fn take_default(&mut self) -> Borrow {
        let Self::LendDefault(borrow) = self else { unreachable!("{ONLY_ITS_OWN}") };
        borrow.pass_on()
    }
}

const ONLY_ITS_OWN: &str = "a call falls back only to the kind of default that it came with";

impl Call<'_> {
    /// Records the call, shows it to the expectation's inspectors, and prepares its answer.
    pub(super) fn carry_out(&self, claimed: Claimed) -> Result<Action, Box<Failure>> {
        let Claimed { id, answer, extras } = claimed;
        let (is_recorded, prepared) = match extras {
            None => (false, self.prepare(id, answer)),
            Some(extras) => (extras.to_record.is_some(), self.prepare_after(*extras, id, answer)),
        };
        match prepared {
            Ok(action) => Ok(action),
            Err(cause) => Err(self.diagnose_own(cause, is_recorded)),
        }
    }

    fn prepare_after(
        &self,
        extras: Extras,
        id: ExpectationId,
        answer: Answer,
    ) -> Result<Action, Cause> {
        // Before the inspectors: a test that a capture wakes must find the call recorded.
        if extras.to_record.is_some() {
            self.record(extras.to_record);
        }
        for inspector in extras.inspectors {
            let mut closure = inspector.take().map_err(|blocked| Cause::Blocked(id, blocked))?;
            closure.ask(self.views, Question::Accepts).map_err(|why| Cause::Refused(id, why))?;
        }
        match extras.values {
            Some(turn) => Ok(Action::RunInTurn(turn)),
            None => self.prepare(id, answer),
        }
    }

    pub(super) fn prepare(&self, id: ExpectationId, answer: Answer) -> Result<Action, Cause> {
        match answer {
            Answer::Repeated(closure) | Answer::Once(closure) | Answer::Each(closure) => {
                match closure.take_for(self.thread) {
                    Ok(turn) if turn.state.is_within_reach() => Ok(Action::RunInTurn(turn)),
                    Ok(_) => Err(Cause::Refused(id, Refusal::WrongThread)),
                    Err(blocked) => Err(Cause::Blocked(id, blocked)),
                }
            }
            Answer::Concurrent(share) => Ok(Action::Run(Box::new(share()))),
            Answer::Lend(lender) => match &lender.source {
                LoanSource::Constant(value) => {
                    Ok(Action::Lend(Borrow::Shared(Arc::clone(value)), lender))
                }
                LoanSource::Variable { variable, is_exclusive } => {
                    match variable.borrow(*is_exclusive) {
                        Ok(borrow) => Ok(Action::Lend(borrow, lender)),
                        Err(refusal) => Err(Cause::Refused(id, refusal)),
                    }
                }
                LoanSource::Default(default) => {
                    Ok(Action::Lend(self.borrow_default(*default), lender))
                }
            },
            Answer::Pending => Ok(Action::Pending),
            Answer::Panic(message) => Ok(Action::Panic(message)),
            Answer::Itself => Ok(Action::Itself),
            Answer::Real => self.prepare_fallback(self.real_code().ok_or(Cause::NothingReal(id))?),
            Answer::Missing => {
                let fallback = self.implied_answer().or_else(|| self.fallback_of_mode());
                self.prepare_fallback(fallback.ok_or(Cause::NoAnswer(id))?)
            }
        }
    }

    pub(super) fn prepare_fallback(&self, fallback: Fallback) -> Result<Action, Cause> {
        Ok(match (fallback, self.result.default) {
            (Fallback::Wrapped, _) => {
                Action::Forward(Box::new(self.reach_wrapped().map_err(Cause::Wrapped)?))
            }
            (Fallback::Body, _) => Action::Body,
            (Fallback::Itself, _) => Action::Itself,
            (Fallback::Default, DefaultKind::Lent(default)) => {
                Action::LendDefault(self.borrow_default(default))
            }
            (Fallback::Default, _) => Action::MakeDefault(self.mock.siblings.clone()),
        })
    }

    /// A default that is lent as `&T` is made once. One that is lent as `&mut T` is new each time.
    fn borrow_default(&self, default: LentDefault) -> Borrow {
        if default.is_exclusive {
            return Borrow::fresh((default.make)(&self.mock.siblings), true);
        }
        loop {
            let mut queues = self.mock.lock();
            let made = &queues.at(self.queue).lent_defaults;
            if let Some(borrow) = made.iter().find_map(|variable| variable.borrow(false).ok()) {
                return borrow;
            }
            drop(queues);
            let variable = Variable::new((default.make)(&self.mock.siblings));
            self.mock.lock().at(self.queue).lent_defaults.push(variable);
        }
    }

    fn reach_wrapped(&self) -> Result<Forwarded, WrappedProblem> {
        let (Some(wrapped), Some(forwarding)) = (&self.mock.wrapped, self.method().info().forwards)
        else {
            unreachable!("only a spy's forwarding methods fall back to a wrapped object")
        };
        let sharing = match forwarding {
            Forwarding::Shared if wrapped.is_sync => Sharing::Anybody,
            Forwarding::Shared => Sharing::SameThread,
            Forwarding::Exclusive | Forwarding::Consuming => Sharing::Nobody,
        };
        let _permit = Arc::clone(&wrapped.turns).permit(sharing).or(Err(WrappedProblem::InUse))?;
        let borrow = wrapped.object.borrow(forwarding != Forwarding::Shared);
        let borrow = borrow.map_err(WrappedProblem::Refused)?;
        match wrapped.is_consumed.fetch_or(forwarding == Forwarding::Consuming, Ordering::Relaxed) {
            true => Err(WrappedProblem::Consumed),
            false => Ok(Forwarded { borrow, _permit }),
        }
    }
}
