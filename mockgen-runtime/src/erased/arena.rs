//! Keeping values alive for as long as they are lent.

use super::Portable;
use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Takes values through `&self`, and lets go of them only through `&mut self`. So a reference that
/// it gives out lasts as long as the borrow of the arena. Each value is kept with a `Note`.
pub struct Arena<Note>(Mutex<Vec<(Arc<Portable>, Note)>>);

impl<Note> Default for Arena<Note> {
    fn default() -> Self {
        Self(Mutex::new(Vec::new()))
    }
}

impl<Note> Arena<Note> {
    /// `None` on a thread that may not share the value.
    pub fn keep(&self, value: Arc<Portable>, note: Note) -> Option<&dyn Any> {
        let address: *const dyn Any = value.get()?;
        let mut kept = self.lock();
        // One entry serves every loan of a value. Looking is worth it only if an earlier loan
        // could exist, beside this one and the value's owner.
        let is_kept = Arc::strong_count(&value) > 2
            && kept.iter().rev().any(|(other, _)| Arc::ptr_eq(other, &value));
        if !is_kept {
            kept.push((value, note));
        }
        // SAFETY: the arena holds an `Arc` of the value until it is borrowed mutably. That also
        // keeps anyone from getting `&mut` of the value, or moving it to another thread.
        Some(unsafe { &*address })
    }

    /// `None` if the value is shared, or out of this thread's reach.
    #[allow(clippy::mut_from_ref)]
    pub fn keep_exclusive(&self, mut value: Arc<Portable>, note: Note) -> Option<&mut dyn Any> {
        let address: *mut dyn Any = Arc::get_mut(&mut value)?.get_mut()?;
        self.lock().push((value, note));
        // SAFETY: the arena holds the only `Arc` of the value until it is borrowed mutably, and
        // does not look inside.
        Some(unsafe { &mut *address })
    }

    /// Ends every loan.
    pub fn take(&mut self) -> Vec<(Arc<Portable>, Note)> {
        std::mem::take(self.0.get_mut().unwrap_or_else(PoisonError::into_inner))
    }

    fn lock(&self) -> MutexGuard<'_, Vec<(Arc<Portable>, Note)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
