//! Values that a mock owns and lends references to, with borrow checking at run time.

use super::Access;
use crate::erased::{Arena, Portable};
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
pub struct Variable(Mutex<Option<Arc<Portable>>>);

impl Variable {
    pub fn new(value: Portable) -> Arc<Self> {
        Arc::new(Self(Mutex::new(Some(Arc::new(value)))))
    }

    pub fn borrow(self: &Arc<Self>, is_exclusive: bool) -> Result<Borrow, Refusal> {
        let mut slot = self.lock();
        let Some(value) = &mut *slot else { return Err(Refusal::Lent) };
        if !is_exclusive && value.get().is_some() {
            return Ok(Borrow::shared(value));
        }
        if !value.is_within_reach() {
            return Err(Refusal::WrongThread);
        }
        let refusal = if is_exclusive { Refusal::Lent } else { Refusal::NotSync };
        Arc::get_mut(value).ok_or(refusal)?.move_here();
        Ok(match is_exclusive {
            true => Borrow { value: slot.take(), home: Some(Arc::clone(self)) },
            false => Borrow { value: slot.clone(), home: None },
        })
    }

    fn lock(&self) -> MutexGuard<'_, Option<Arc<Portable>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A value on its way to being lent.
pub struct Borrow {
    /// `None` once an arena has it.
    value: Option<Arc<Portable>>,
    /// Where an exclusive borrow goes back to. A shared one has none.
    home: Option<Arc<Variable>>,
}

impl Borrow {
    pub fn shared(value: &Arc<Portable>) -> Self {
        Self { value: Some(Arc::clone(value)), home: None }
    }

    /// Of a value that was made for one call.
    pub fn fresh(mut value: Portable, is_exclusive: bool) -> Self {
        value.move_here();
        let home = is_exclusive.then(|| Arc::new(Variable(Mutex::new(None))));
        Self { value: Some(Arc::new(value)), home }
    }

    /// Moves the borrow out, and leaves one of nothing.
    pub fn pass_on(&mut self) -> Self {
        Self { value: self.value.take(), home: self.home.take() }
    }

    /// `None` on a thread that may not use the value.
    pub fn access(&mut self) -> Option<Access<'_, dyn Any>> {
        let value = self.value.as_mut()?;
        Some(match self.home {
            Some(_) => Access::Exclusive(Arc::get_mut(value)?.get_mut()?),
            None => Access::Shared(value.get()?),
        })
    }
}

impl Drop for Borrow {
    fn drop(&mut self) {
        if let Some(home) = &self.home {
            *home.lock() = self.value.take();
        }
    }
}

/// Everything that has been lent through one handle. It stays alive whatever other handles do.
#[derive(Default)]
pub struct Loans {
    /// What `&self` methods lent, each with the variable that an exclusive loan goes back to.
    through_shared: Arena<Option<Arc<Variable>>>,
    /// What the last `&mut self` method lent.
    through_mut: Mutex<Option<Borrow>>,
}

const ON_THIS_THREAD: &str = "a value is lent on the thread that borrowed it";

impl Loans {
    /// The loan lasts until the handle is next borrowed mutably.
    pub fn lend(&self, mut borrow: Borrow) -> Access<'_, dyn Any> {
        let (value, home) = (borrow.value.take().expect(ON_THIS_THREAD), borrow.home.take());
        let access = match home {
            Some(_) => self.through_shared.keep_exclusive(value, home).map(Access::Exclusive),
            None => self.through_shared.keep(value, home).map(Access::Shared),
        };
        access.expect(ON_THIS_THREAD)
    }

    /// The loan lasts until the handle is next used.
    pub fn lend_through_mut(&mut self, borrow: Borrow) -> Access<'_, dyn Any> {
        let slot = self.through_mut.get_mut().unwrap_or_else(PoisonError::into_inner);
        slot.insert(borrow).access().expect(ON_THIS_THREAD)
    }

    /// `&self` proves that what was lent through `&mut self` is no longer in use.
    pub fn end_those_through_mut(&self) {
        let _ended = self.through_mut.lock().unwrap_or_else(PoisonError::into_inner).take();
    }

    pub fn end_all(&mut self) {
        *self.through_mut.get_mut().unwrap_or_else(PoisonError::into_inner) = None;
        for (value, home) in self.through_shared.take() {
            drop(Borrow { value: Some(value), home });
        }
    }
}

impl Drop for Loans {
    fn drop(&mut self) {
        self.end_all();
    }
}
