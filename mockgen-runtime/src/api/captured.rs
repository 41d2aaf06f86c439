//! Values taken from calls, and waiting for them.

use crate::engine::{lock, Turns};
use crate::report::raise;
use std::fmt;
use std::future::Future;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Wake, Waker};
use std::thread::Thread;
use std::time::{Duration, Instant};

/// What `capture` took from each call, in the order of the calls. Clones refer to the same list.
pub struct Captured<T>(Arc<Shared<T>>);

struct Shared<T> {
    /// The expectation, for a report.
    label: String,
    values: Arc<Turns<Vec<T>>>,
    waiting: Mutex<Vec<Waker>>,
}

impl<T> UnwindSafe for Captured<T> {}
impl<T> RefUnwindSafe for Captured<T> {}

impl<T> Captured<T> {
    pub(crate) fn new(label: String) -> Self {
        Self(Arc::new(Shared { label, values: Turns::new(Vec::new()), waiting: Mutex::default() }))
    }

    pub(crate) fn push(&self, value: T) {
        self.with(|values| values.push(value));
        let waiting = std::mem::take(&mut *lock(&self.0.waiting));
        waiting.into_iter().for_each(Waker::wake);
    }

    #[track_caller]
    fn with<R>(&self, visit: impl FnOnce(&mut Vec<T>) -> R) -> R {
        match Arc::clone(&self.0.values).take() {
            Ok(mut values) => visit(&mut values),
            Err(_) => raise(format!(
                "{}: a captured value's `Clone` or `Debug` used the capture",
                self.0.label
            )),
        }
    }

    /// How many values there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.with(|values| values.len())
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A copy of the values.
    #[must_use]
    pub fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.with(|values| values.clone())
    }

    /// Moves the values out, and leaves the list empty.
    #[allow(clippy::must_use_candidate)]
    pub fn take(&self) -> Vec<T> {
        self.with(std::mem::take)
    }

    /// Blocks the thread until there are `count` values.
    ///
    /// # Panics
    /// If there are fewer after `timeout`.
    #[track_caller]
    pub fn wait_for(&self, count: usize, timeout: Duration) {
        let started = Instant::now();
        let waker = Waker::from(Arc::new(Unpark(std::thread::current())));
        while !self.has_reached(count, &waker) {
            match timeout.checked_sub(started.elapsed()) {
                Some(left) => std::thread::park_timeout(left),
                None => raise(format!(
                    "{}: timed out after {timeout:?} waiting for {count} call(s); {} captured",
                    self.0.label,
                    self.len(),
                )),
            }
        }
    }

    /// A future that finishes when there are `count` values. It works on any executor.
    pub fn reached(&self, count: usize) -> Reached<T> {
        Reached { captured: self.clone(), count }
    }

    /// Registers before it counts, so that no push is missed.
    fn has_reached(&self, count: usize, waker: &Waker) -> bool {
        let waker = waker.clone();
        let mut waiting = lock(&self.0.waiting);
        if !waiting.iter().any(|known| known.will_wake(&waker)) {
            waiting.push(waker);
        }
        drop(waiting);
        self.len() >= count
    }
}

impl<T> Clone for Captured<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: fmt::Debug> fmt::Debug for Captured<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with(|values| f.debug_tuple("Captured").field(values).finish())
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

/// The future of [`Captured::reached`].
#[derive(Debug)]
#[must_use = "this waits only when it is awaited"]
pub struct Reached<T> {
    captured: Captured<T>,
    count: usize,
}

impl<T> Future for Reached<T> {
    type Output = ();

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        if self.captured.has_reached(self.count, cx.waker()) {
            Poll::Ready(())
        } else {
            Poll::Pending
        }
    }
}
