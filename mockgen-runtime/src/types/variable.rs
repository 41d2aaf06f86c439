//! Values that a mock owns and lends references to, with borrow checking at run time.

use super::Access;
use crate::erased::{Arena, Lendable, Portable};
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

/// A shared borrow is a clone of the `Arc`. An exclusive one takes the `Arc` away.
pub struct Variable(Mutex<Option<Arc<Lendable>>>);

impl Variable {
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

/// A value on its way to being lent.
pub enum Borrow {
    Shared(Arc<Lendable>),
    Exclusive(Box<Exclusive>),
    PassedOn,
}

/// Puts the value back in its variable when it is dropped.
pub struct Exclusive {
    /// `None` while an arena has it.
    lent: Option<Arc<Lendable>>,
    home: Arc<Variable>,
}

impl Borrow {
    fn exclusive(lent: Option<Arc<Lendable>>, home: Arc<Variable>) -> Self {
        Self::Exclusive(Box::new(Exclusive { lent, home }))
    }

    /// Of a value that was made for one call.
    pub fn fresh(mut value: Portable, is_exclusive: bool) -> Self {
        value.move_here();
        let lent = Lendable::new(value);
        match is_exclusive {
            true => Self::exclusive(Some(lent), Arc::new(Variable(Mutex::new(None)))),
            false => Self::Shared(lent),
        }
    }

    /// Moves the borrow out.
    pub fn pass_on(&mut self) -> Self {
        std::mem::replace(self, Self::PassedOn)
    }

    /// Returns what the borrow alone kept alive, since its destructor is user code.
    fn end(self) -> (Option<Lendable>, Option<Arc<Variable>>) {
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

    /// `&self` proves that what was lent through `&mut self` is no longer in use.
    pub fn end_those_through_mut(&self) {
        // Another thread may be here too, and must find the loan ended once it has the lock.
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
