//! What the runtime knows about the calling thread.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

/// Names one thread and is never reused. Unlike `std::thread::current`, it is cheap in a debug
/// build and still works while thread-local values are being destroyed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ThreadKey(u64);

impl ThreadKey {
    pub const NOBODY: Self = Self(0);
}

/// Set beside the key while the thread is inside a user's `Debug` or `Display` impl on behalf of a
/// report. With both in one word, a call needs one comparison.
const FORMATTING: u64 = 1 << 63;

thread_local! {
    static STATE: Cell<u64> = const { Cell::new(0) };
}

pub(crate) fn current() -> ThreadKey {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    match STATE.get() & !FORMATTING {
        0 => {
            let key = NEXT.fetch_add(1, Ordering::Relaxed);
            STATE.set(key);
            ThreadKey(key)
        }
        key => ThreadKey(key),
    }
}

/// The thread that is calling a mock, or `NOBODY` if it is formatting.
#[inline(always)]
pub(crate) fn caller() -> ThreadKey {
    // Unoptimised, `try_with` is three calls fewer than `get`.
    match STATE.try_with(|state| state.get()) {
        Ok(key @ 1..FORMATTING) => ThreadKey(key),
        Ok(FORMATTING..) => ThreadKey::NOBODY,
        _ => current(),
    }
}

/// Runs `format`, which must not unwind, with the thread marked as formatting.
pub(crate) fn while_formatting<T>(format: impl FnOnce() -> T) -> T {
    let key = current();
    let before = STATE.replace(key.0 | FORMATTING);
    let result = format();
    STATE.set(before);
    result
}
