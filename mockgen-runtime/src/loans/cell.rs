//! One value that a mock lends, with the borrow rules checked at run time as by a `RefCell`.

use super::Access;
use crate::erased::{Lendable, Portable};
use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Why a stored value cannot be used now.
#[derive(Clone, Copy)]
pub enum Refusal {
    /// It is not `Send`, and belongs to another thread.
    WrongThread,
    /// It is not `Sync`, and is lent to another thread.
    NotSync,
    /// A reference to it may still be in use, and one of the two is `&mut`.
    Lent,
}

/// Holds a value between loans. A shared borrow clones the `Arc`, and an exclusive one takes it
/// away.
pub struct LoanCell(Mutex<Option<Arc<Lendable>>>);

impl LoanCell {
    pub fn new(value: Portable) -> Arc<Self> {
        Arc::new(Self(Mutex::new(Some(Lendable::new(value)))))
    }

    pub fn borrow(self: &Arc<Self>, is_exclusive: bool) -> Result<Borrow, Refusal> {
        let mut slot = self.lock();
        let Some(lent) = &mut *slot else { return Err(Refusal::Lent) };
        if is_exclusive || lent.value.get().is_none() {
            if !lent.value.is_within_reach() {
                return Err(Refusal::WrongThread);
            }
            let refusal = if is_exclusive { Refusal::Lent } else { Refusal::NotSync };
            Arc::get_mut(lent).ok_or(refusal)?.value.move_here();
        }
        Ok(match is_exclusive {
            true => Borrow::exclusive(slot.take(), Arc::clone(self)),
            false => Borrow::Shared(Arc::clone(lent)),
        })
    }

    fn lock(&self) -> MutexGuard<'_, Option<Arc<Lendable>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A value that has been borrowed for a call, which has not yet returned a reference to it.
pub enum Borrow {
    Shared(Arc<Lendable>),
    Exclusive(Box<Exclusive>),
    PassedOn,
}

/// An exclusive borrow. It puts the value back in its cell when it is dropped.
pub struct Exclusive {
    /// `None` while an arena has it.
    pub(super) lent: Option<Arc<Lendable>>,
    home: Arc<LoanCell>,
}

impl Borrow {
    fn exclusive(lent: Option<Arc<Lendable>>, home: Arc<LoanCell>) -> Self {
        Self::Exclusive(Box::new(Exclusive { lent, home }))
    }

    /// Borrows a value that was made for just this call.
    pub fn fresh(mut value: Portable, is_exclusive: bool) -> Self {
        value.move_here();
        let lent = Lendable::new(value);
        match is_exclusive {
            true => Self::exclusive(Some(lent), Arc::new(LoanCell(Mutex::new(None)))),
            false => Self::Shared(lent),
        }
    }

    /// Moves the borrow out.
    pub fn pass_on(&mut self) -> Self {
        std::mem::replace(self, Self::PassedOn)
    }

    /// Ends the borrow. Returns anything that only the borrow kept alive, so that the caller can
    /// drop it outside its lock: a destructor is the test's own code.
    pub(super) fn end(self) -> (Option<Lendable>, Option<Arc<LoanCell>>) {
        match self {
            Self::Shared(lent) => (Arc::into_inner(lent), None),
            Self::Exclusive(borrow) => (None, Some(Arc::clone(&borrow.home))),
            Self::PassedOn => (None, None),
        }
    }

    /// `None` on a thread that may not use the value.
    pub fn access(&mut self) -> Option<Access<'_, dyn Any>> {
        match self {
            Self::Shared(lent) => lent.value.get().map(Access::Shared),
            Self::Exclusive(borrow) => {
                Arc::get_mut(borrow.lent.as_mut()?)?.value.get_mut().map(Access::Exclusive)
            }
            Self::PassedOn => None,
        }
    }
}

impl Drop for Exclusive {
    fn drop(&mut self) {
        *self.home.lock() = self.lent.take();
    }
}
