//! A lock that may be held over user code.

use super::slot::{CheckedOut, Slot};
use super::{Lock, Patience, Stuck};
use crate::thread;

/// Like a mutex, but it is never poisoned, and fails where a mutex would deadlock.
pub(crate) struct Exclusive<T>(Lock<Slot<T>>);

struct Held<'a, T>(&'a Lock<Slot<T>>, CheckedOut<T>);

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        Self(Lock::new(Slot::of(value)))
    }

    pub fn with<R>(&self, visit: impl FnOnce(&mut T) -> R) -> Result<R, Stuck> {
        let mut patience = Patience::default();
        let mut held = Held(&self.0, CheckedOut::NOTHING);
        loop {
            if let Some(value) = &mut held.1.value {
                return Ok(visit(value));
            }
            let mut slot = self.0.lock();
            match slot.busy() {
                None => slot.check_out(thread::current(), &mut held.1),
                Some(busy) => {
                    drop(slot);
                    patience.wait(busy)?;
                }
            }
        }
    }
}

impl<T> Drop for Held<'_, T> {
    fn drop(&mut self) {
        if self.1.value.is_some() {
            self.0.lock().put_back(&mut self.1);
        }
    }
}
