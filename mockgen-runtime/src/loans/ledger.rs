//! Keeping each lent value alive for as long as its caller may still use the reference.

use super::cell::{Borrow, Exclusive};
use super::Access;
use crate::erased::Arena;
use std::any::Any;
use std::sync::{Mutex, PoisonError};

/// Everything that has been lent through one handle. It stays alive whatever other handles do.
#[derive(Default)]
pub struct Loans {
    /// What `&self` methods lent.
    through_shared: Arena<Box<Exclusive>>,
    /// What the last `&mut self` method lent.
    through_mut: Mutex<Option<Borrow>>,
}

const ON_THIS_THREAD: &str = "a value is lent on the thread that borrowed it";

impl Loans {
    /// The loan lasts until the handle is next borrowed mutably.
    pub fn lend(&self, borrow: Borrow) -> Access<'_, dyn Any> {
        let arena = &self.through_shared;
        match borrow {
            Borrow::Shared(lent) => Access::Shared(arena.keep(&lent).expect(ON_THIS_THREAD)),
            Borrow::Exclusive(mut borrow) => {
                let kept = borrow.lent.take().and_then(|lent| arena.keep_exclusive(lent, borrow));
                Access::Exclusive(kept.expect(ON_THIS_THREAD))
            }
            Borrow::PassedOn => unreachable!("a borrow is lent once"),
        }
    }

    /// The loan lasts until the handle is next used.
    pub fn lend_through_mut(&mut self, borrow: Borrow) -> Access<'_, dyn Any> {
        let slot = self.through_mut.get_mut().unwrap_or_else(PoisonError::into_inner);
        slot.insert(borrow).access().expect(ON_THIS_THREAD)
    }

    /// Ends the loan of the last `&mut self` method. The caller has `&self`, so that reference is
    /// dead.
    pub fn end_those_through_mut(&self) {
        // The loan ends under the lock, so that another thread which comes here finds it ended.
        let mut slot = self.through_mut.lock().unwrap_or_else(PoisonError::into_inner);
        let _dropped_after_the_unlock = slot.take().map(Borrow::end);
        drop(slot);
    }

    pub fn end_all(&mut self) {
        *self.through_mut.get_mut().unwrap_or_else(PoisonError::into_inner) = None;
        for (lent, exclusive) in self.through_shared.take() {
            if let Some(mut borrow) = exclusive {
                borrow.lent = Some(lent);
            }
        }
    }
}

impl Drop for Loans {
    fn drop(&mut self) {
        self.end_all();
    }
}
