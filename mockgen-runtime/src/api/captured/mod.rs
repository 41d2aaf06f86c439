//! Values taken from calls, and waiting for them.

mod waiting;

use crate::engine::{Lock, MockState, Timer};
use crate::report::{raise, GaveUp};
use std::fmt;
use std::future::Future;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::Thread;
use std::time::{Duration, Instant};
use waiting::Waiting;

/// What `capture` took from each call, in the order of the calls. Clones refer to the same list.
pub struct Captured<T>(Arc<Shared<T>>);

struct Shared<T> {
    values: Arc<Lock<Vec<T>>>,
    waiting: Waiting,
}

/// The expectation's end of a [`Captured`].
pub(super) struct Feed<T> {
    captured: Captured<T>,
}

impl<T> Feed<T> {
    pub fn push(&self, value: T) {
        self.captured.with(|values| values.push(value));
        self.captured.0.waiting.wakers.wake_all();
    }
}

impl<T> Drop for Feed<T> {
    fn drop(&mut self) {
        self.captured.0.waiting.note_expectation_gone();
    }
}

impl<T> UnwindSafe for Captured<T> {}
impl<T> RefUnwindSafe for Captured<T> {}

impl<T> Captured<T> {
    pub(super) fn new(label: String, mock: &MockState) -> (Self, Feed<T>) {
        let waiting = Waiting::new(label, mock);
        let captured = Self(Arc::new(Shared { values: Lock::new(Vec::new()), waiting }));
        (captured.clone(), Feed { captured })
    }

    #[track_caller]
    fn with<R>(&self, visit: impl FnOnce(&mut Vec<T>) -> R) -> R {
        match self.0.values.take() {
            Ok(mut values) => visit(&mut values),
            Err(_) => raise(format!(
                "{}: a captured value's `Clone` or `Debug` used the capture",
                self.0.waiting.label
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
    /// If there are fewer after `timeout`. The report shows a wrong call, if one came meanwhile.
    #[track_caller]
    pub fn wait_for(&self, count: usize, timeout: Duration) {
        if self.len() >= count {
            return;
        }
        let started = Instant::now();
        let waker = Waker::from(Arc::new(Unpark(std::thread::current())));
        while !self.has_reached(count, &waker) {
            match timeout.checked_sub(started.elapsed()) {
                Some(left) => std::thread::park_timeout(left),
                None => raise(self.0.waiting.report(GaveUp::TimedOut(timeout), count, self.len())),
            }
        }
    }

    /// A future that finishes when there are `count` values. It works on any executor.
    ///
    /// # Panics
    /// The future panics if the values cannot come any more, because the mock has been dropped. It
    /// also panics if they have not come ten seconds after a wrong call.
    pub fn reached(&self, count: usize) -> Reached<T> {
        Reached { captured: self.clone(), count, timer: None }
    }

    /// Counts again after it has registered the waker, so that no push is missed.
    fn has_reached(&self, count: usize, waker: &Waker) -> bool {
        self.len() >= count || {
            self.0.waiting.wakers.add(waker);
            self.len() >= count
        }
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
    timer: Option<Timer>,
}

impl<T> Future for Reached<T> {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        let Self { captured, count, timer } = &mut *self;
        if captured.has_reached(*count, cx.waker()) {
            return Poll::Ready(());
        }
        let waiting = &captured.0.waiting;
        match waiting.reason_to_give_up(timer) {
            None => Poll::Pending,
            // The last call may have come just before the mock was dropped.
            Some(_) if captured.len() >= *count => Poll::Ready(()),
            Some(why) => (waiting.raise)(waiting.report(why, *count, captured.len())),
        }
    }
}
