//! Wrong calls that a destructor makes while its thread unwinds.
//!
//! A second panic would abort the process and hide the first, so such a call gets a default. But a
//! destructor that polls, as in `while !job.is_done() {}`, would then never end. So there is a limit.

use super::{fallback, Action, IncomingCall};
use crate::engine::Patience;
use std::cell::Cell;
use std::time::Instant;

const MOST_DEFAULTS: usize = 10_000;
/// A loop that sleeps is ended by the time that it has taken, but not before this many calls.
const LEAST_DEFAULTS: usize = 10;

thread_local! {
    /// How many defaults this thread has been given, and when it got the first.
    static GIVEN: Cell<Option<(usize, Instant)>> = const { Cell::new(None) };
}

/// What becomes of a call that has failed.
pub enum Rescue {
    /// The thread is not unwinding, or the method has no default.
    None,
    Default {
        action: Action,
        earlier_defaults: usize,
    },
    /// The thread has been given too many defaults already.
    Exhausted,
}

/// Starts the count again, since a thread may run one test after another.
pub(in crate::engine) fn forget_defaults_given() {
    if !std::thread::panicking() {
        GIVEN.set(None);
    }
}

impl IncomingCall<'_> {
    pub fn rescue(&self) -> Rescue {
        forget_defaults_given();
        let job = std::thread::panicking().then(|| fallback::made_up_job(self));
        let Some(job) = job.flatten() else { return Rescue::None };
        let (earlier_defaults, since) = GIVEN.get().unwrap_or_else(|| (0, Instant::now()));
        GIVEN.set(Some((earlier_defaults + 1, since)));
        let is_endless = earlier_defaults >= MOST_DEFAULTS
            || (earlier_defaults >= LEAST_DEFAULTS && since.elapsed() > Patience::short().limit());
        match is_endless {
            true => Rescue::Exhausted,
            false => Rescue::Default {
                action: Action::new(job, self.mock.adopt_new_mocks()),
                earlier_defaults,
            },
        }
    }
}
