//! Keeping values alive for as long as they are lent.

use super::{unique_number, Portable};
use std::any::Any;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A value that an [`Arena`] can keep.
pub struct Lendable {
    pub value: Portable,
    /// The number of the last arena that kept it, which then need not search for it.
    keeper: AtomicU64,
}

impl Lendable {
    pub fn new(value: Portable) -> Arc<Self> {
        Arc::new(Self { value, keeper: AtomicU64::new(0) })
    }
}

/// Takes values through `&self`, and lets go of them only through `&mut self`. So a reference that
/// it gives out lasts as long as the borrow of the arena. An exclusive loan is kept with a `Note`.
pub struct Arena<Note> {
    /// No other arena has had it, and this one has let go of nothing since it got it.
    number: u64,
    kept: Mutex<Kept<Note>>,
}

type Kept<Note> = Vec<(Arc<Lendable>, Option<Note>)>;

impl<Note> Default for Arena<Note> {
    fn default() -> Self {
        Self { number: unique_number(), kept: Mutex::new(Vec::new()) }
    }
}

impl<Note> Arena<Note> {
    /// `None` on a thread that may not share the value. One entry serves all the loans of a value.
    pub fn keep(&self, lent: &Arc<Lendable>) -> Option<&dyn Any> {
        let Lendable { value, keeper } = &**lent;
        let address: *const dyn Any = value.get()?;
        let last_keeper = keeper.load(Ordering::Relaxed);
        if last_keeper != self.number {
            let mut kept = self.lock();
            if last_keeper == 0 || !kept.iter().any(|(other, _)| Arc::ptr_eq(other, lent)) {
                kept.push((Arc::clone(lent), None));
            }
            keeper.store(self.number, Ordering::Relaxed);
        }
        // SAFETY: the value has the arena's number only if the arena holds an `Arc` of it, which it
        // does until it is borrowed mutably. That also keeps anyone from getting `&mut` of the
        // value, or moving it to another thread.
        Some(unsafe { &*address })
    }

    /// `None` if the value is shared, or out of this thread's reach.
    #[allow(clippy::mut_from_ref)]
    pub fn keep_exclusive(&self, mut lent: Arc<Lendable>, note: Note) -> Option<&mut dyn Any> {
        let address: *mut dyn Any = Arc::get_mut(&mut lent)?.value.get_mut()?;
        self.lock().push((lent, Some(note)));
        // SAFETY: the arena holds the only `Arc` of the value until it is borrowed mutably, and
        // does not look inside.
        Some(unsafe { &mut *address })
    }

    /// Ends every loan.
    pub fn take(&mut self) -> Kept<Note> {
        let kept = std::mem::take(self.kept.get_mut().unwrap_or_else(PoisonError::into_inner));
        if !kept.is_empty() {
            self.number = unique_number();
        }
        kept
    }

    fn lock(&self) -> MutexGuard<'_, Kept<Note>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
