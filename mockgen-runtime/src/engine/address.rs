//! Reaching one expectation, and the closures in it, from outside the lock.

use super::entry::{Entry, EntryId, Matcher};
use super::{Core, Patience, Stuck};
use crate::erased::{Held, Slot};
use crate::thread;

/// Where an expectation is.
#[derive(Clone, Copy)]
pub(crate) struct Address<'a> {
    pub core: &'a Core,
    pub queue: usize,
    pub id: EntryId,
}

impl Address<'_> {
    /// Reads or edits the entry under the lock. `None` if it has been removed.
    pub fn with_entry<T>(self, visit: impl FnOnce(&mut Entry) -> T) -> Option<T> {
        self.core.state.lock().queues.at(self.queue).entry(self.id).map(visit)
    }

    /// Waits for the value of the slot that `locate` finds. `None` if there is none.
    pub fn check_out<T>(
        self,
        locate: &dyn Fn(&mut Entry) -> Option<&mut Slot<T>>,
    ) -> Result<Option<Held<T>>, Stuck> {
        let mut patience = Patience::default();
        loop {
            let mut state = self.core.state.lock();
            let Some(entry) = state.queues.at(self.queue).entry(self.id) else { return Ok(None) };
            let Some(slot) = locate(entry) else { return Ok(None) };
            if let Some(held) = slot.check_out(thread::current()) {
                return Ok(Some(held));
            }
            let turn = slot.last_turn();
            drop(state);
            patience.wait(turn)?;
        }
    }

    /// `Ok(None)` if the entry matches anything.
    pub fn with_matcher<T>(
        self,
        visit: impl FnOnce(&mut Matcher) -> T,
    ) -> Result<Option<T>, Stuck> {
        match self.check_out(&|entry| entry.matcher.as_mut())? {
            Some(mut matcher) => Ok(Some(visit(matcher.value()))),
            None => Ok(None),
        }
    }
}
