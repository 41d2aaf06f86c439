//! A time limit for a future, on any executor.

use super::{Patience, Wakers};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Arc;
use std::time::Duration;

/// Dropping it cancels it.
#[derive(Debug)]
pub struct Timer {
    limit: Duration,
    is_over: Arc<AtomicBool>,
}

impl Timer {
    /// Starts a thread, which wakes `wakers` when the patience has run out.
    pub fn start(mut patience: Patience, wakers: Arc<Wakers>) -> Self {
        let timer = Self { limit: patience.limit(), is_over: Arc::default() };
        let is_over = Arc::downgrade(&timer.is_over);
        // On a target without threads, the future simply has no limit.
        let _ = std::thread::Builder::new().spawn(move || {
            while !patience.is_spent() && is_over.strong_count() > 0 {
                patience.nap();
            }
            if let Some(is_over) = is_over.upgrade() {
                is_over.store(true, Ordering::Release);
                wakers.wake_all();
            }
        });
        timer
    }

    pub fn limit(&self) -> Duration {
        self.limit
    }

    pub fn is_over(&self) -> bool {
        self.is_over.load(Ordering::Acquire)
    }
}
