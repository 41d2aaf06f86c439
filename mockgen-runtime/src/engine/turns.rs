//! A lock that may be held over user code.
//!
//! Unlike a mutex it serves threads in the order in which they came, is never poisoned, and fails
//! where a mutex would deadlock.

use super::lock;
use super::waiting::{forget_waits, note_wait, Blocked, Timeout};
use crate::erased::current_thread;
use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::thread::ThreadId;

pub struct Turns<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
}

struct State<T> {
    /// Away with the exclusive holder, if there is one.
    value: Option<Box<T>>,
    exclusive: Option<ThreadId>,
    shared: Vec<ThreadId>,
    waiters: VecDeque<ThreadId>,
    /// Shows a waiter that the line moves.
    ended: u64,
}

/// Who else may have a turn at the same time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    Nobody,
    SameThread,
    Anybody,
}

/// One turn, which ends when it is dropped. An exclusive one gives access to the value.
pub struct Turn<T> {
    turns: Arc<Turns<T>>,
    value: Option<Box<T>>,
    thread: ThreadId,
}

impl<T> State<T> {
    fn admits(&self, thread: ThreadId, sharing: Sharing) -> bool {
        let has_room = self.exclusive.is_none()
            && match sharing {
                Sharing::Nobody => self.shared.is_empty(),
                Sharing::SameThread => self.shared.iter().all(|holder| *holder == thread),
                Sharing::Anybody => true,
            };
        // A holder goes first, since those in line wait for it.
        has_room
            && (self.waiters.is_empty()
                || self.waiters[0] == thread
                || self.shared.contains(&thread))
    }
}

impl<T> Turns<T> {
    pub fn new(value: T) -> Arc<Self> {
        let state = State {
            value: Some(Box::new(value)),
            exclusive: None,
            shared: Vec::new(),
            waiters: VecDeque::new(),
            ended: 0,
        };
        Arc::new(Self { state: Mutex::new(state), changed: Condvar::new() })
    }

    pub fn take(self: Arc<Self>) -> Result<Turn<T>, Blocked> {
        self.take_with(Sharing::Nobody)
    }

    pub(super) fn take_with(self: Arc<Self>, sharing: Sharing) -> Result<Turn<T>, Blocked> {
        let (thread, mut guard) = (current_thread(), lock(&self.state));
        if !guard.admits(thread, sharing) {
            guard = self.wait_in_line(guard, thread, sharing)?;
        }
        let state = &mut *guard;
        let value = if let Sharing::Nobody = sharing {
            state.exclusive = Some(thread);
            state.value.take()
        } else {
            state.shared.push(thread);
            None
        };
        drop(guard);
        Ok(Turn { turns: self, value, thread })
    }

    fn wait_in_line<'a>(
        &self,
        mut state: MutexGuard<'a, State<T>>,
        thread: ThreadId,
        sharing: Sharing,
    ) -> Result<MutexGuard<'a, State<T>>, Blocked> {
        state.waiters.push_back(thread);
        let (mut timeout, mut outcome) = (Timeout::long(), Ok(()));
        while !state.admits(thread, sharing) {
            let holders: Vec<_> = state.exclusive.iter().chain(&state.shared).copied().collect();
            outcome = note_wait(thread, &holders).and_then(|()| timeout.check());
            if outcome.is_err() {
                break;
            }
            let ended = state.ended;
            state = timeout.wait(&self.changed, state);
            if state.ended != ended {
                timeout.restart();
            }
        }
        state.waiters.retain(|waiter| *waiter != thread);
        forget_waits(|waiter| *waiter == thread);
        // The others now wait for this thread, or are next.
        self.changed.notify_all();
        outcome.map(|()| state)
    }
}

impl<T> Turn<T> {
    pub(super) fn is_at(&self, turns: &Arc<Turns<T>>) -> bool {
        Arc::ptr_eq(&self.turns, turns)
    }
}

impl<T> Drop for Turn<T> {
    fn drop(&mut self) {
        let mut guard = lock(&self.turns.state);
        let state = &mut *guard;
        if self.value.is_some() {
            state.exclusive = None;
            state.value = self.value.take();
        } else if let Some(index) = state.shared.iter().position(|holder| *holder == self.thread) {
            state.shared.swap_remove(index);
        }
        if !state.waiters.is_empty() {
            state.ended += 1;
            forget_waits(|waiter| state.waiters.contains(waiter));
            self.turns.changed.notify_all();
        }
    }
}

impl<T> Deref for Turn<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value.as_deref().expect("only an exclusive turn has the value")
    }
}

impl<T> DerefMut for Turn<T> {
    fn deref_mut(&mut self) -> &mut T {
        match &mut self.value {
            Some(value) => value,
            None => unreachable!("only an exclusive turn has the value"),
        }
    }
}
