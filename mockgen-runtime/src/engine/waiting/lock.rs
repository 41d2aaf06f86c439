//! A lock that may be held while the test's own code runs.
//!
//! Unlike a mutex, it is never poisoned, and it fails where a mutex would deadlock. Any thread may
//! take it when it is free, which is fast. So that none starves, one that has waited 10 ms goes next.

use super::deadlocks::{forget_waits, note_wait};
use super::{Blocked, Patience};
use crate::engine::lock;
use crate::erased::current_thread;
use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Condvar, Mutex};
use std::thread::ThreadId;
use std::time::Duration;

const OVERDUE_AFTER: Duration = Duration::from_millis(10);

pub struct Lock<T> {
    state: Mutex<State<T>>,
    /// Wakes the overdue threads. The others just sleep briefly and try again, so a release seldom
    /// has to wake anybody.
    changed: Condvar,
}

struct State<T> {
    /// `None` while a guard has it.
    value: Option<Box<T>>,
    holders: Vec<ThreadId>,
    /// The threads that have waited too long. They go next, in this order.
    overdue: VecDeque<ThreadId>,
    /// Counts the releases. While it grows, a waiting thread knows that the lock is busy and not
    /// stuck.
    releases: u64,
}

/// Who else may hold the lock at the same time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Nobody,
    SameThread,
    Anybody,
}

/// Releases the lock when it is dropped.
pub struct Guard<T> {
    lock: Arc<Lock<T>>,
    thread: ThreadId,
    /// `None` if the lock is shared.
    value: Option<Box<T>>,
}

impl<T> Lock<T> {
    pub fn new(value: T) -> Arc<Self> {
        let (value, holders, overdue) = (Some(Box::new(value)), Vec::new(), VecDeque::new());
        let state = Mutex::new(State { value, holders, overdue, releases: 0 });
        Arc::new(Self { state, changed: Condvar::new() })
    }

    pub fn take(self: &Arc<Self>) -> Result<Guard<T>, Blocked> {
        self.share_with(Sharing::Nobody)
    }

    /// The guard gives access to the value only if it is shared with nobody.
    pub(in crate::engine) fn share_with(
        self: &Arc<Self>,
        sharing: Sharing,
    ) -> Result<Guard<T>, Blocked> {
        Ok(self.acquire(sharing, &|| true)?.expect("it was needed all along"))
    }

    /// As [`take`](Self::take), but stops waiting with `None` once `is_needed` says no.
    pub(in crate::engine) fn take_while(
        self: &Arc<Self>,
        is_needed: &dyn Fn() -> bool,
    ) -> Result<Option<Guard<T>>, Blocked> {
        self.acquire(Sharing::Nobody, is_needed)
    }

    fn acquire(
        self: &Arc<Self>,
        sharing: Sharing,
        is_needed: &dyn Fn() -> bool,
    ) -> Result<Option<Guard<T>>, Blocked> {
        let (thread, mut patience) = (current_thread(), Patience::of(OVERDUE_AFTER));
        loop {
            let mut state = lock(&self.state);
            if state.admits(thread, sharing) {
                return Ok(Some(self.guard(&mut state, thread, sharing)));
            } else if state.holders.contains(&thread) {
                return Err(Blocked::Reentered);
            }
            drop(state);
            if patience.is_spent() {
                return self.acquire_in_order(thread, sharing, is_needed);
            }
            patience.nap();
        }
    }

    fn acquire_in_order(
        self: &Arc<Self>,
        thread: ThreadId,
        sharing: Sharing,
        is_needed: &dyn Fn() -> bool,
    ) -> Result<Option<Guard<T>>, Blocked> {
        let (mut patience, mut state) = (Patience::long(), lock(&self.state));
        let mut releases_seen = state.releases;
        state.overdue.push_back(thread);
        let outcome = loop {
            if std::mem::replace(&mut releases_seen, state.releases) != state.releases {
                patience.restart();
            }
            if state.admits(thread, sharing) {
                break Ok(Some(self.guard(&mut state, thread, sharing)));
            } else if let Err(deadlock) = note_wait(thread, &state.holders) {
                break Err(deadlock);
            } else if patience.is_spent() {
                break Err(Blocked::TimedOut(patience.limit()));
            }
            drop(patience.nap_on(&self.changed, state));
            let is_needed = is_needed();
            state = lock(&self.state);
            if !is_needed {
                break Ok(None);
            }
        };
        state.overdue.retain(|waiter| *waiter != thread);
        forget_waits(|waiter| *waiter == thread);
        self.changed.notify_all();
        outcome
    }

    fn guard(
        self: &Arc<Self>,
        state: &mut State<T>,
        thread: ThreadId,
        sharing: Sharing,
    ) -> Guard<T> {
        state.holders.push(thread);
        let value = state.value.take_if(|_| sharing == Sharing::Nobody);
        Guard { lock: Arc::clone(self), thread, value }
    }
}

impl<T> State<T> {
    fn admits(&self, thread: ThreadId, sharing: Sharing) -> bool {
        let has_room = match sharing {
            Sharing::Nobody => self.holders.is_empty(),
            Sharing::SameThread => self.holders.iter().all(|holder| *holder == thread),
            Sharing::Anybody => true,
        };
        // A thread that shares the lock already must not wait for those who wait for it.
        let is_next = self
            .overdue
            .front()
            .is_none_or(|next| *next == thread || self.holders.contains(&thread));
        self.value.is_some() && has_room && is_next
    }
}

impl<T> Guard<T> {
    pub(in crate::engine) fn is_of(&self, lock: &Arc<Lock<T>>) -> bool {
        Arc::ptr_eq(&self.lock, lock)
    }
}

impl<T> Drop for Guard<T> {
    fn drop(&mut self) {
        let mut state = lock(&self.lock.state);
        if self.value.is_some() {
            state.value = self.value.take();
        }
        if let Some(index) = state.holders.iter().position(|holder| *holder == self.thread) {
            state.holders.swap_remove(index);
        }
        state.releases += 1;
        if !state.overdue.is_empty() {
            forget_waits(|waiter| state.overdue.contains(waiter));
            self.lock.changed.notify_all();
        }
    }
}

const NOT_SHARED: &str = "only a guard that is shared with nobody is asked for the value";

impl<T> Deref for Guard<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value.as_ref().expect(NOT_SHARED)
    }
}

impl<T> DerefMut for Guard<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.value.as_mut().expect(NOT_SHARED)
    }
}
