//! Waiting for another thread. Every wait here ends, if need be with a failure.

mod deadlocks;
mod lock;
mod patience;
mod timer;
mod wakers;

pub use lock::Lock;
pub(super) use lock::{Guard, Sharing};
pub use patience::Patience;
pub use timer::Timer;
pub use wakers::Wakers;

use std::time::Duration;

/// Why a thread gave up waiting for a [`Lock`].
#[derive(Clone, Copy)]
pub enum Blocked {
    /// It holds the lock itself.
    Reentered,
    /// The thread that holds the lock is waiting for this one.
    Deadlocked,
    /// The lock was not released for this long.
    TimedOut(Duration),
}
