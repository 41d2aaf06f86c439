//! What the runtime knows about the calling thread.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

/// Names one thread and is never reused. Unlike `std::thread::current`, it is cheap in a debug
/// build and still works while thread-local values are being destroyed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ThreadKey(u64);

#[derive(Clone, Copy)]
pub(crate) struct Caller {
    pub key: ThreadKey,
    /// The thread is inside a user's `Debug` or `Display` impl on behalf of a report.
    pub is_formatting: bool,
}

const UNNAMED: u64 = 0;

impl ThreadKey {
    pub const NOBODY: Self = Self(UNNAMED);
}

thread_local! {
    static CALLER: Cell<Caller> =
        const { Cell::new(Caller { key: ThreadKey(UNNAMED), is_formatting: false }) };
}

pub(crate) fn caller() -> Caller {
    static NEXT: AtomicU64 = AtomicU64::new(UNNAMED + 1);
    let mut caller = CALLER.get();
    if caller.key.0 == UNNAMED {
        caller.key = ThreadKey(NEXT.fetch_add(1, Ordering::Relaxed));
        CALLER.set(caller);
    }
    caller
}

pub(crate) fn current() -> ThreadKey {
    caller().key
}

/// Runs `format`, which must not unwind, with the thread marked as formatting.
pub(crate) fn while_formatting<T>(format: impl FnOnce() -> T) -> T {
    let before = caller();
    CALLER.set(Caller { is_formatting: true, ..before });
    let result = format();
    CALLER.set(before);
    result
}
