//! Telling a test that waits for a call that a wrong one has come instead.

use super::Remembered;
use crate::engine::{lock, Wakers};
use std::sync::{Arc, Mutex, Weak};

const MOST_KEPT: usize = 16;

/// The mocks of one verified test share an alarm, since a wrong call on one of them may end the task
/// that was going to call another.
#[derive(Default)]
pub struct Alarm {
    /// The first failure of each mock, by the mock's number.
    failures: Mutex<Vec<(u64, Remembered)>>,
    listeners: Mutex<Vec<Weak<Wakers>>>,
}

impl Alarm {
    pub fn add_listener(&self, wakers: &Arc<Wakers>) {
        lock(&self.listeners).push(Arc::downgrade(wakers));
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
