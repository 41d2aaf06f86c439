//! Where a closure waits between calls.
//!
//! A call checks the closure out under the mock's lock, runs it without, and gives it back with one
//! atomic operation. If the slot was dropped meanwhile, the call drops the closure.

use super::borrow;
use crate::thread::ThreadKey;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) struct Slot<T> {
    shared: *mut Shared<T>,
    last: Turn,
    /// No `Held` is left, whatever `returned` says.
    is_taken_back: bool,
}

/// A slot's value, for as long as it is checked out.
pub(crate) struct Held<T> {
    shared: *mut Shared<T>,
    serial: u64,
}

/// Lives as long as the slot or a `Held` does. If both are left, each swaps `returned` as it drops,
/// and the second frees this.
struct Shared<T> {
    /// The serial of the last `Held` that was dropped, or `ABANDONED`.
    returned: AtomicU64,
    value: T,
}

const ABANDONED: u64 = u64::MAX;

/// One check-out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Turn {
    pub holder: ThreadKey,
    /// Changes whenever the value changes hands, which shows a waiter that there is progress.
    pub serial: u64,
}

// SAFETY: a slot owns its value, and reaches it only to drop it.
unsafe impl<T: Send> Send for Slot<T> {}
// SAFETY: a `Held` is the only way to the value, and may be the one to drop it.
unsafe impl<T: Send> Send for Held<T> {}

/// Unsafe. Borrows only the `returned` of a live `Shared`.
macro_rules! returned {
    ($owner:ident) => {
        borrow!(&raw const (*$owner.shared).returned => &AtomicU64)
    };
}

impl<T> Slot<T> {
    pub fn new(value: T) -> Self {
        let shared = Box::into_raw(Box::new(Shared { returned: AtomicU64::new(0), value }));
        Self { shared, last: Turn { holder: ThreadKey::NOBODY, serial: 0 }, is_taken_back: true }
    }

    /// `None` while the value is out.
    #[inline(always)]
    pub fn check_out(&mut self, thread: ThreadKey) -> Option<Held<T>> {
        let serial = self.last.serial;
        // SAFETY: `shared` lives as long as the slot.
        if !self.is_taken_back && unsafe { returned!(self) }.load(Ordering::Acquire) != serial {
            return None;
        }
        self.is_taken_back = false;
        self.last = Turn { holder: thread, serial: serial + 1 };
        Some(Held { shared: self.shared, serial: self.last.serial })
    }

    /// Cheaper than dropping `held`, which is what happens if it is another slot's.
    #[inline(always)]
    pub fn take_back(&mut self, held: Held<T>) {
        if self.shared == held.shared {
            self.is_taken_back = true;
            std::mem::forget(held);
        }
    }

    pub fn has_lent(&self, held: &Held<T>) -> bool {
        self.shared == held.shared
    }

    pub fn last_turn(&self) -> Turn {
        self.last
    }
}

impl<T> Held<T> {
    #[inline(always)]
    pub fn value(&mut self) -> &mut T {
        // SAFETY: `shared` lives as long as `self`, and `check_out` makes no other `Held` until
        // this one has published its serial or been taken back.
        unsafe { borrow!(&raw mut (*self.shared).value => &mut T) }
    }
}

impl<T> Drop for Slot<T> {
    fn drop(&mut self) {
        // SAFETY: `shared` is live until this swap. No `Held` is left if the last one was taken
        // back, which forgets it, or has published its serial.
        unsafe {
            if self.is_taken_back
                || returned!(self).swap(ABANDONED, Ordering::AcqRel) == self.last.serial
            {
                drop(Box::from_raw(self.shared));
            }
        }
    }
}

impl<T> Drop for Held<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `shared` is live until this swap. `ABANDONED` shows that the slot is gone, and
        // has left the value to this `Held`.
        unsafe {
            if returned!(self).swap(self.serial, Ordering::AcqRel) == ABANDONED {
                drop(Box::from_raw(self.shared));
            }
        }
    }
}
