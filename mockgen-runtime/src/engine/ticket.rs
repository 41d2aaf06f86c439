//! What is left to do once a call's answer has been chosen.

use super::away::Away;
use super::{Address, Core, Patience};
use crate::erased::{Answer, Frame, Lender, Loans, Maker, Real, Refusal, SharedAnswer};
use crate::info::MethodInfo;
use crate::report;
use std::sync::Arc;

/// Selection only looks at the arguments. Generated code then hands them to whoever was chosen.
pub struct Ticket<'a> {
    pub(crate) core: &'a Core,
    pub(crate) loans: &'a Loans,
    pub(super) method: &'static MethodInfo,
    pub(super) work: Work<'a>,
}

pub(super) enum Work<'a> {
    Answer(Away<'a, Answer>),
    Concurrent(Arc<SharedAnswer>),
    Lend(Address<'a>, Lender),
    Panic(String),
    Default(Maker),
    // Generated code does these three itself.
    Body,
    Wrapped,
    Itself,
}

impl Ticket<'_> {
    pub fn runs_body(&self) -> bool {
        matches!(self.work, Work::Body)
    }

    pub fn forwards(&self) -> bool {
        matches!(self.work, Work::Wrapped)
    }

    pub fn returns_itself(&self) -> bool {
        matches!(self.work, Work::Itself)
    }

    /// `T` must be the type that the mock was made to wrap.
    #[track_caller]
    pub fn real<T>(self) -> Real<T> {
        self.borrow_real(false)
    }

    #[track_caller]
    pub fn real_mut<T>(self) -> Real<T> {
        self.borrow_real(true)
    }

    #[track_caller]
    fn borrow_real<T>(self, is_exclusive: bool) -> Real<T> {
        let Some(wrapped) = &self.core.wrapped else {
            unreachable!("only a mock that wraps an object forwards a call")
        };
        let mut patience = Patience::default();
        loop {
            match wrapped.guard(is_exclusive) {
                Ok(real) => return real,
                Err(Refusal::InUse(holder)) if patience.wait_for(holder).is_ok() => {}
                Err(refusal) => self.core.fail(report::real_refused(self.method, refusal)),
            }
        }
    }

    #[track_caller]
    #[inline(always)]
    pub(crate) fn run(mut self, frame: &mut Frame<'_>) {
        let (home, outcome) = match &mut self.work {
            Work::Answer(answer) => (answer.home, answer.value().run(frame)),
            Work::Lend(home, lender) => (*home, lender.run(frame)),
            Work::Concurrent(answer) => return answer.run(frame),
            Work::Default(maker) => return maker.run(frame),
            // The test asked for this panic, so it is not remembered as a failure.
            Work::Panic(message) => std::panic::panic_any(std::mem::take(message)),
            Work::Body | Work::Wrapped | Work::Itself => return,
        };
        if let Err(refusal) = outcome {
            self.core.fail(report::answer_refused(self.method, home, refusal));
        }
    }
}
