//! Where a closure waits between calls.

use crate::thread::ThreadKey;

/// Holds a value that a call takes away to run without the mock's lock.
pub(crate) struct Slot<T> {
    value: Option<T>,
    holder: Option<ThreadKey>,
    /// Counts check-outs and replacements, so that a stale value is not put back.
    serial: u64,
}

pub(crate) struct CheckedOut<T> {
    pub value: T,
    serial: u64,
}

/// Who has a slot's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Busy {
    pub holder: ThreadKey,
    /// Changes whenever the value changes hands, which shows a waiter that there is progress.
    pub serial: u64,
}

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self { value: None, holder: None, serial: 0 }
    }
}

impl<T> Slot<T> {
    #[inline(always)]
    pub fn is_unset(&self) -> bool {
        matches!((&self.value, &self.holder), (None, None))
    }

    #[inline(always)]
    pub fn busy(&self) -> Option<Busy> {
        match self.holder {
            Some(holder) => Some(Busy { holder, serial: self.serial }),
            None => None,
        }
    }

    /// Returns the old value, to be dropped after the unlock.
    pub fn replace(&mut self, value: Option<T>) -> Option<T> {
        self.serial += 1;
        self.holder = None;
        std::mem::replace(&mut self.value, value)
    }

    /// `None` if the slot is unset or busy.
    #[inline(always)]
    pub fn check_out(&mut self, thread: ThreadKey) -> Option<CheckedOut<T>> {
        match std::mem::replace(&mut self.value, None) {
            Some(value) => {
                self.serial += 1;
                self.holder = Some(thread);
                Some(CheckedOut { value, serial: self.serial })
            }
            None => None,
        }
    }

    /// Leaves `out` alone, and returns `false`, if the value was replaced meanwhile.
    #[inline(always)]
    pub fn put_back(&mut self, out: &mut Option<CheckedOut<T>>) -> bool {
        if !matches!(out, Some(out) if out.serial == self.serial) {
            return false;
        }
        if let Some(out) = std::mem::replace(out, None) {
            self.value = Some(out.value);
        }
        self.holder = None;
        true
    }
}
