//! Where a closure waits between calls.

use crate::thread::ThreadKey;

/// Holds a value that a call takes away to run without the mock's lock.
pub(crate) struct Slot<T> {
    /// Boxed, so that a call moves one word.
    value: Option<Box<T>>,
    holder: Option<ThreadKey>,
    /// Counts check-outs and replacements, so that a stale value is not put back.
    serial: u64,
}

/// A slot's value while it is away.
pub(crate) struct CheckedOut<T> {
    pub value: Option<Box<T>>,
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

impl<T> CheckedOut<T> {
    pub const NOTHING: Self = Self { value: None, serial: 0 };
}

impl<T> Slot<T> {
    pub fn of(value: T) -> Self {
        Self { value: Some(Box::new(value)), ..Self::default() }
    }

    #[inline(always)]
    pub fn is_unset(&self) -> bool {
        matches!(self, Self { value: None, holder: None, .. })
    }

    #[inline(always)]
    pub fn is_busy(&self) -> bool {
        matches!(self, Self { holder: Some(_), .. })
    }

    pub fn busy(&self) -> Option<Busy> {
        self.holder.map(|holder| Busy { holder, serial: self.serial })
    }

    /// Returns the old value, to be dropped after the unlock.
    pub fn replace(&mut self, value: Option<T>) -> Option<Box<T>> {
        self.serial += 1;
        self.holder = None;
        std::mem::replace(&mut self.value, value.map(Box::new))
    }

    /// Moves the value, which must be there, to `out`, which must be empty.
    #[inline(always)]
    pub fn check_out(&mut self, thread: ThreadKey, out: &mut CheckedOut<T>) {
        self.serial += 1;
        self.holder = Some(thread);
        out.serial = self.serial;
        exchange(&mut self.value, &mut out.value);
    }

    /// Leaves `out` alone, and returns `false`, if the value was replaced meanwhile.
    #[inline(always)]
    pub fn put_back(&mut self, out: &mut CheckedOut<T>) -> bool {
        if out.serial != self.serial {
            return false;
        }
        self.holder = None;
        exchange(&mut out.value, &mut self.value);
        true
    }
}

/// Unoptimised, this is several times cheaper than `swap`, or than assigning what `take` returns.
#[inline(always)]
#[expect(clippy::mem_replace_option_with_none)]
fn exchange<T>(full: &mut Option<Box<T>>, empty: &mut Option<Box<T>>) {
    std::mem::forget(std::mem::replace(empty, std::mem::replace(full, None)));
}
