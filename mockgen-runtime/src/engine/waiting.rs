//! Waiting for another thread without hanging for ever.

use super::lock;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::ThreadId;
use std::time::Duration;

const DEFAULT_LIMIT: Duration = Duration::from_secs(60);

/// Why a thread gave up waiting.
#[derive(Clone, Copy)]
pub enum Blocked {
    /// It would wait for itself.
    Reentered,
    /// It would wait for a thread that waits for it.
    Deadlocked,
    /// Nothing moved for this long, so the other thread probably waits for it by other means.
    TimedOut(Duration),
}

/// The time that is left for one wait.
///
/// It is spent in tenths, and each sleep counts as one however long it took. So a process that was
/// stopped, as by a debugger, loses a tenth at most.
pub(super) struct Timeout {
    limit: Duration,
    tenths_left: u32,
}

impl Timeout {
    /// `MOCKGEN_WAIT_SECS`, else a minute.
    pub fn long() -> Self {
        Self::configured_or(DEFAULT_LIMIT)
    }

    pub fn configured_or(default: Duration) -> Self {
        let configured = std::env::var("MOCKGEN_WAIT_SECS").ok().and_then(|secs| secs.parse().ok());
        Self { limit: configured.map_or(default, Duration::from_secs), tenths_left: 10 }
    }

    pub fn restart(&mut self) {
        self.tenths_left = 10;
    }

    pub fn check(&self) -> Result<(), Blocked> {
        if self.tenths_left == 0 {
            return Err(Blocked::TimedOut(self.limit));
        }
        Ok(())
    }

    pub fn wait<'a, T>(
        &mut self,
        changed: &Condvar,
        guard: MutexGuard<'a, T>,
    ) -> MutexGuard<'a, T> {
        let woken = changed.wait_timeout(guard, self.limit / 10);
        let (guard, outcome) = woken.unwrap_or_else(PoisonError::into_inner);
        self.tenths_left = self.tenths_left.saturating_sub(u32::from(outcome.timed_out()));
        guard
    }
}

/// Each pair is a waiting thread and one that it waits for. A pair goes before its turn ends, so
/// a cycle here is a real deadlock.
static WAITS: Mutex<Vec<(ThreadId, ThreadId)>> = Mutex::new(Vec::new());

pub(super) fn note_wait(waiter: ThreadId, holders: &[ThreadId]) -> Result<(), Blocked> {
    if holders.contains(&waiter) {
        return Err(Blocked::Reentered);
    }
    let mut waits = lock(&WAITS);
    waits.retain(|(from, _)| *from != waiter);
    let (mut reached, mut visited) = (holders.to_vec(), 0);
    while let Some(&thread) = reached.get(visited) {
        visited += 1;
        for &(_, to) in waits.iter().filter(|(from, _)| *from == thread) {
            if to == waiter {
                return Err(Blocked::Deadlocked);
            } else if !reached.contains(&to) {
                reached.push(to);
            }
        }
    }
    waits.extend(holders.iter().map(|&holder| (waiter, holder)));
    Ok(())
}

pub(super) fn forget_waits(is_woken: impl Fn(&ThreadId) -> bool) {
    lock(&WAITS).retain(|(from, _)| !is_woken(from));
}
