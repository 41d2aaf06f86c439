//! Telling a test that waits for a call that a wrong one has come instead.

use super::Remembered;
use crate::engine::{lock, Wakers};
use std::cell::RefCell;
use std::sync::{Arc, Mutex, Weak};

const MOST_KEPT: usize = 16;

thread_local! {
    static OF_THIS_THREAD: RefCell<Weak<Alarm>> = const { RefCell::new(Weak::new()) };
}

/// The mocks that one test makes share an alarm, since a wrong call on one of them may end the task
/// that was going to call another.
#[derive(Default)]
pub struct Alarm {
    /// The first failure of each mock, by the mock's number.
    failures: Mutex<Vec<(u64, Remembered)>>,
    listeners: Mutex<Vec<Weak<Wakers>>>,
}

impl Alarm {
    /// The alarm of this thread's live mocks, or else a new one.
    pub(in crate::engine) fn of_this_thread() -> Arc<Self> {
        let shared = OF_THIS_THREAD.try_with(|latest| {
            let alarm = latest.borrow().upgrade().unwrap_or_default();
            latest.replace(Arc::downgrade(&alarm));
            alarm
        });
        shared.unwrap_or_default()
    }

    pub fn add_listener(&self, wakers: &Arc<Wakers>) {
        let mut listeners = lock(&self.listeners);
        if listeners.len() == listeners.capacity() {
            listeners.retain(|listener| listener.strong_count() > 0);
        }
        listeners.push(Arc::downgrade(wakers));
    }

    pub(super) fn ring(&self, mock: u64, failure: Remembered) {
        let mut failures = lock(&self.failures);
        if failures.len() < MOST_KEPT && failures.iter().all(|(other, _)| *other != mock) {
            failures.push((mock, failure));
            drop(failures);
            let listeners: Vec<_> =
                lock(&self.listeners).iter().filter_map(Weak::upgrade).collect();
            listeners.iter().for_each(|wakers| wakers.wake_all());
        }
    }

    /// The test has taken this mock's failures, so it provoked them on purpose.
    pub fn silence(&self, mock: u64) {
        lock(&self.failures).retain(|(other, _)| *other != mock);
    }

    pub fn first_failure(&self) -> Option<Remembered> {
        lock(&self.failures).first().map(|(_, failure)| failure.clone())
    }
}
