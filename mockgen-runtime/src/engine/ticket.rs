//! What is left to do once a call's answer has been chosen.

use super::{Address, Core, EntryId, Patience};
use crate::erased::{Answer, Held, Lender, Loans, Ready, Real, Refusal, SharedAnswer};
use crate::info::MethodInfo;
use crate::report;
use std::sync::Arc;

/// Selection only looks at the arguments. Generated code then hands them to whoever was chosen.
pub struct Ticket<'a> {
    pub(super) core: &'a Core,
    pub(crate) loans: &'a Loans,
    pub(crate) work: Work,
    pub(super) queue: usize,
    /// The entry that claimed the call, if one did.
    pub(super) id: EntryId,
}

/// With a plain tag, which is cheaper to read unoptimised than a packed one.
#[repr(u8)]
pub(crate) enum Work {
    /// Dropping the ticket gives this back, even if an inspector or the answer panics.
    Answer(Held<Answer>),
    Concurrent(Arc<SharedAnswer>),
    Lend(Arc<Lender>),
    Panic(Arc<String>),
    /// A default, or a value that the handle has on loan already.
    Ready(Ready),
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
                Err(refusal) => self.core.fail(report::real_refused(self.method(), refusal)),
            }
        }
    }

    #[track_caller]
    pub(crate) fn refuse(&self, refusal: Refusal) -> ! {
        let home = Address { core: self.core, queue: self.queue, id: self.id };
        self.core.fail(report::answer_refused(self.method(), home, refusal))
    }

    fn method(&self) -> &'static MethodInfo {
        self.core.state.lock().queues.at(self.queue).method
    }
}
