//! A lock that may be held over user code.

use super::{Patience, Stuck};
use crate::erased::{Lock, Turn};
use crate::thread::{self, ThreadKey};

/// Like a mutex, but it is never poisoned, and fails where a mutex would deadlock.
pub(crate) struct Exclusive<T>(Lock<Shelf<T>>);

struct Shelf<T> {
    value: Option<Box<T>>,
    last: Turn,
}

struct Taken<'a, T>(&'a Lock<Shelf<T>>, Option<Box<T>>);

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        let last = Turn { holder: ThreadKey::NOBODY, serial: 0 };
        Self(Lock::new(Shelf { value: Some(Box::new(value)), last }))
    }

    pub fn with<R>(&self, visit: impl FnOnce(&mut T) -> R) -> Result<R, Stuck> {
        let mut patience = Patience::default();
        loop {
            let mut shelf = self.0.lock();
            let mut taken = Taken(&self.0, shelf.value.take());
            if let Some(value) = &mut taken.1 {
                shelf.last = Turn { holder: thread::current(), serial: shelf.last.serial + 1 };
                drop(shelf);
                return Ok(visit(value));
            }
            let turn = shelf.last;
            drop(shelf);
            patience.wait(turn)?;
        }
    }
}

impl<T> Drop for Taken<'_, T> {
    fn drop(&mut self) {
        if self.1.is_some() {
            self.0.lock().value = self.1.take();
        }
    }
}
