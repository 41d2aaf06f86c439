//! The check that a `#[mockable]` function makes before anything else.

use std::sync::atomic::{AtomicUsize, Ordering};

/// How many contexts a `#[mockable]` function has, on all threads. Most have none, and can tell that
/// without a lock.
#[derive(Default)]
pub struct ContextCount(AtomicUsize);

// `Relaxed` will do: a call that must see a context has been ordered after it by other means.
impl ContextCount {
    pub const fn new() -> Self {
        Self(AtomicUsize::new(0))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.load(Ordering::Relaxed) == 0
    }

    pub(crate) fn add(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn remove(&self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}
