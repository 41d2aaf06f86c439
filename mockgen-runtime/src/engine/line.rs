//! Whose turn it is at a value that user code works on, and who waits for one.
//!
//! A line is plain data under its owner's mutex, which is not held during a turn: the value is
//! checked out, and back in. Threads are served in the order in which they came.

use super::waiting::{forget_waits, note_wait, Blocked, Timeout};
use std::collections::VecDeque;
use std::sync::{Arc, Condvar, MutexGuard};
use std::thread::ThreadId;

pub(super) struct Line<T> {
    value: Value<T>,
    /// The holders of turns that leave the value where it is.
    sharers: Vec<ThreadId>,
    /// `None` unless a thread waits.
    waiters: Option<Box<Waiters>>,
}

enum Value<T> {
    Here(Box<T>),
    With(ThreadId),
}

#[derive(Default)]
struct Waiters {
    threads: VecDeque<ThreadId>,
    /// Shows a waiter that the line moves.
    turns_ended: u64,
    changed: Arc<Condvar>,
}

/// Who else may have a turn at the same time.
#[derive(Clone, Copy)]
pub(super) enum Sharing {
    Nobody,
    SameThread,
    Anybody,
}

impl<T> Line<T> {
    pub fn new(value: T) -> Self {
        Self { value: Value::Here(Box::new(value)), sharers: Vec::new(), waiters: None }
    }

    #[inline(always)]
    pub fn admits(&self, thread: ThreadId, sharing: Sharing) -> bool {
        let has_room = match (&self.value, sharing) {
            (Value::With(_), _) => false,
            (_, Sharing::Nobody) => self.sharers.is_empty(),
            (_, Sharing::SameThread) => self.sharers.iter().all(|sharer| *sharer == thread),
            (_, Sharing::Anybody) => true,
        };
        match &self.waiters {
            // A sharer goes first, since those in line wait for it.
            Some(waiters) if waiters.threads[0] != thread => {
                has_room && self.sharers.contains(&thread)
            }
            _ => has_room,
        }
    }

    /// Starts a turn that the line [admits](Self::admits), and shares with nobody.
    #[inline(always)]
    pub fn check_out(&mut self, thread: ThreadId) -> Box<T> {
        match std::mem::replace(&mut self.value, Value::With(thread)) {
            Value::Here(value) => value,
            Value::With(_) => unreachable!("a line admits nobody while its value is away"),
        }
    }

    #[inline(always)]
    pub fn check_in(&mut self, value: Box<T>) {
        self.value = Value::Here(value);
        self.wake_waiters();
    }

    /// Starts any other turn that the line admits.
    pub fn start_sharing(&mut self, thread: ThreadId) {
        self.sharers.push(thread);
    }

    pub fn stop_sharing(&mut self, thread: ThreadId) {
        if let Some(index) = self.sharers.iter().position(|sharer| *sharer == thread) {
            self.sharers.swap_remove(index);
        }
        self.wake_waiters();
    }

    /// A turn has ended, or the line is being removed from its owner.
    #[inline(always)]
    pub fn wake_waiters(&mut self) {
        if let Some(waiters) = &mut self.waiters {
            waiters.turns_ended += 1;
            forget_waits(|waiter| waiters.threads.contains(waiter));
            waiters.changed.notify_all();
        }
    }

    fn holders(&self) -> Vec<ThreadId> {
        match self.value {
            Value::With(holder) => vec![holder],
            Value::Here(_) => self.sharers.clone(),
        }
    }

    fn leave(&mut self, thread: ThreadId) {
        if let Some(waiters) = &mut self.waiters {
            waiters.threads.retain(|waiter| *waiter != thread);
            // The others now wait for this thread, or are next.
            waiters.changed.notify_all();
        }
        self.waiters.take_if(|waiters| waiters.threads.is_empty());
    }
}

/// Waits until the line that `find` leads to admits the thread, or has been removed.
pub(super) fn wait_in_line<'a, Owner, T>(
    mut owner: MutexGuard<'a, Owner>,
    find: impl Fn(&mut Owner) -> Option<&mut Line<T>>,
    thread: ThreadId,
    sharing: Sharing,
) -> Result<MutexGuard<'a, Owner>, Blocked> {
    let Some(line) = find(&mut owner) else { return Ok(owner) };
    let waiters = line.waiters.get_or_insert_default();
    waiters.threads.push_back(thread);
    let (changed, mut turns_seen) = (Arc::clone(&waiters.changed), waiters.turns_ended);
    let (mut timeout, mut outcome) = (Timeout::long(), Ok(()));
    while let Some(line) = find(&mut owner) {
        if let Some(waiters) = line.waiters.as_ref().filter(|it| it.turns_ended != turns_seen) {
            turns_seen = waiters.turns_ended;
            timeout.restart();
        }
        let is_admitted = line.admits(thread, sharing);
        if !is_admitted {
            outcome = note_wait(thread, &line.holders()).and_then(|()| timeout.check());
        }
        if is_admitted || outcome.is_err() {
            line.leave(thread);
            break;
        }
        owner = timeout.wait(&changed, owner);
    }
    forget_waits(|waiter| *waiter == thread);
    outcome.map(|()| owner)
}
