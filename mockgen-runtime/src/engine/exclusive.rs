//! A lock that may be held over user code.

use super::slot::{CheckedOut, Slot};
use super::{Lock, Patience, Stuck};
use crate::thread;

/// Like a mutex, but it is never poisoned, and fails where a mutex would deadlock.
pub(crate) struct Exclusive<T>(Lock<Slot<T>>);

struct Held<'a, T>(&'a Lock<Slot<T>>, Option<CheckedOut<T>>);

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        let mut slot = Slot::default();
        slot.replace(Some(value));
        Self(Lock::new(slot))
    }

    pub fn with<R>(&self, visit: impl FnOnce(&mut T) -> R) -> Result<R, Stuck> {
        let mut patience = Patience::default();
        loop {
            let mut slot = self.0.lock();
            let busy = slot.busy();
            let mut held = Held(&self.0, slot.check_out(thread::current()));
            drop(slot);
            match (&mut held.1, busy) {
                (Some(out), _) => return Ok(visit(&mut out.value)),
                (None, busy) => busy.map_or(Ok(()), |busy| patience.wait(busy))?,
            }
        }
    }
}

impl<T> Drop for Held<'_, T> {
    fn drop(&mut self) {
        self.0.lock().put_back(&mut self.1);
    }
}
