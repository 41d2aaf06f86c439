//! The real object behind a spy.

use crate::engine::waiting::{Guard, Sharing};
use crate::engine::{Lock, WrappedProblem};
use crate::erased::Portable;
use crate::info::Forwarding;
use crate::loans::{Borrow, LoanCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Arc;

pub struct Wrapped {
    object: Arc<LoanCell>,
    is_sync: bool,
    /// Calls take turns at this lock, unless they can share the object.
    lock: Arc<Lock<()>>,
    is_consumed: AtomicBool,
}

/// The wrapped object, borrowed for one call.
pub struct Forwarded {
    // This field is dropped first, so that the next call finds the object free.
    pub(crate) borrow: Borrow,
    _guard: Guard<()>,
}

impl Wrapped {
    pub fn new(object: Portable) -> Self {
        let (is_sync, is_consumed) = (object.is_shareable(), AtomicBool::new(false));
        Self { object: LoanCell::new(object), is_sync, lock: Lock::new(()), is_consumed }
    }

    pub(super) fn borrow(&self, forwarding: Forwarding) -> Result<Forwarded, WrappedProblem> {
        let sharing = match forwarding {
            Forwarding::Shared if self.is_sync => Sharing::Anybody,
            Forwarding::Shared => Sharing::SameThread,
            Forwarding::Exclusive | Forwarding::Consuming => Sharing::Nobody,
        };
        let _guard = self.lock.share_with(sharing).or(Err(WrappedProblem::InUse))?;
        let borrow = self.object.borrow(forwarding != Forwarding::Shared);
        let borrow = borrow.map_err(WrappedProblem::Refused)?;
        match self.is_consumed.fetch_or(forwarding == Forwarding::Consuming, Ordering::Relaxed) {
            true => Err(WrappedProblem::Consumed),
            false => Ok(Forwarded { borrow, _guard }),
        }
    }
}
