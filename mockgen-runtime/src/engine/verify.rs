//! Checking, clearing and listing a whole mock.

use super::{Address, Core, Entry, Queue};
use crate::lists::{sorted_by, Gather};
use crate::report;

impl Core {
    /// Swallowed failures, which this takes, and then unmet counts.
    pub fn verify(&self) -> Result<(), String> {
        let mut unmet = Vec::new();
        let swallowed = {
            let mut state = self.state.lock();
            for (index, queue) in state.queues.iter().enumerate() {
                for (id, entry) in queue.entries() {
                    let address = Address { core: self, queue: index, id };
                    unmet.extend(
                        entry.shortfall().map(|shortfall| (queue.method, address, shortfall)),
                    );
                }
            }
            std::mem::take(&mut state.failures)
        };
        if swallowed.is_empty() && unmet.is_empty() {
            return Ok(());
        }
        // Addresses in one table are in the order of declaration, which is mockall's.
        let unmet = sorted_by(unmet, |(method, ..)| std::ptr::from_ref(*method).addr() as i128);
        Err(report::failed_verification(&swallowed, &unmet))
    }

    /// Verifies, unless the thread is unwinding already, and then drops every expectation.
    #[track_caller]
    pub fn checkpoint(&self) {
        let verdict = if std::thread::panicking() { Ok(()) } else { self.verify() };
        // If the verdict is a failure, mocks inside these are dropped while unwinding, silently.
        let _removed = self.remove_expectations();
        if let Err(report) = verdict {
            super::raise(report);
        }
    }

    pub fn reset(&self) {
        let take_history = |queue: &mut Queue| std::mem::take(&mut queue.history);
        let _histories: Vec<_> = self.state.lock().queues.iter_mut().map(take_history).gather();
        self.remove_expectations();
    }

    fn remove_expectations(&self) -> Vec<Entry> {
        self.state.lock().queues.iter_mut().flat_map(Queue::remove_all).gather()
    }
}
