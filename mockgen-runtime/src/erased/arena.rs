//! Keeping values alive for as long as they are lent.

use super::{unique_number, Portable};
use std::any::Any;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A value that an [`Arena`] can keep.
pub struct Lendable {
    pub value: Portable,
    /// The number of the last arena that kept it. That arena need not search its list to know so.
    keeper: AtomicU64,
}

impl Lendable {
    pub fn new(value: Portable) -> Arc<Self> {
        Arc::new(Self { value, keeper: AtomicU64::new(0) })
    }
}

/// Accepts values through `&self`, and drops them only through `&mut self`. So a reference that it
/// returns is valid for as long as the arena is borrowed. A value that is lent as `&mut` is kept
/// together with a `Note`, which the caller gets back.
pub struct Arena<Note> {
    /// No other arena has ever had this number. It changes whenever the arena gives up its values.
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
    /// Keeps the value alive, and returns a reference to it. A value is listed once, however often
    /// it is lent. Returns `None` on a thread that may not share the value.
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
        // SAFETY: the arena holds an `Arc` of the value. Either it was found or pushed just now, or
        // the value had the arena's current number, which it is given only after that. The arena
        // gives up its `Arc`s only in `take`, which needs `&mut self`, so the value outlives the
        // returned borrow. While that `Arc` exists `Arc::get_mut` fails, so nobody can get `&mut`
        // of the value or move it to another thread. And `Portable::get` has checked that this
        // thread may share it.
        Some(unsafe { &*address })
    }

    /// As `keep`, for `&mut`. Returns `None` if there is another `Arc` of the value, or if this
    /// thread may not use it.
    #[allow(clippy::mut_from_ref)]
    pub fn keep_exclusive(&self, mut lent: Arc<Lendable>, note: Note) -> Option<&mut dyn Any> {
        let address: *mut dyn Any = Arc::get_mut(&mut lent)?.value.get_mut()?;
        self.lock().push((lent, Some(note)));
        // SAFETY: `Arc::get_mut` has shown that this is the only `Arc` of the value, and that has
        // moved into the arena. The arena never clones it or looks inside, and gives it up only in
        // `take`, which needs `&mut self`. So the value outlives the returned borrow, and nothing
        // else refers to it.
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
