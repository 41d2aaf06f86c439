//! Taking a closure out of its expectation to run it, and seeing that it gets back.

use super::entry::{Entry, EntryId, Matcher};
use super::slot::{CheckedOut, Slot};
use super::{Core, Patience, Queue, Stuck};
use crate::erased::{Answer, ArgTest, Observer};
use crate::thread;

/// Where an expectation is.
#[derive(Clone, Copy)]
pub(crate) struct Address<'a> {
    pub core: &'a Core,
    pub queue: usize,
    pub id: EntryId,
}

/// Finds the `index`th slot of one kind in an entry.
pub(crate) type Locate<T> = fn(&mut Entry, usize) -> Option<&mut Slot<T>>;

/// A value that is out of its slot. Dropping it puts the value back.
pub(crate) struct Away<'a, T> {
    pub home: Address<'a>,
    pub locate: Locate<T>,
    pub index: usize,
    pub out: CheckedOut<T>,
}

impl<'a> Address<'a> {
    pub const MATCHER: Locate<Matcher> = |entry, _| Some(&mut entry.matcher);
    pub const ANSWER: Locate<Answer> = |entry, step| Some(&mut entry.steps.at(step).answer);
    pub const SETTER: Locate<ArgTest> = |entry, step| Some(&mut entry.steps.at(step).setter);
    pub const INSPECTOR: Locate<Observer> = |entry, index| entry.inspectors.get(index);

    /// Reads or edits the entry under the lock. `None` if it has been removed.
    pub fn with_entry<T>(self, visit: impl FnOnce(&mut Entry) -> T) -> Option<T> {
        self.core.state.lock().queues.at(self.queue).entry(self.id).map(visit)
    }

    /// Waits for the slot's value. `None` if there is none.
    pub fn borrow<T>(self, locate: Locate<T>, index: usize) -> Result<Option<Away<'a, T>>, Stuck> {
        let mut patience = Patience::default();
        let mut away = Away { home: self, locate, index, out: CheckedOut::NOTHING };
        loop {
            let busy = self.with_entry(|entry| {
                let slot = locate(entry, index).filter(|slot| !slot.is_unset())?;
                if !slot.is_busy() {
                    slot.check_out(thread::current(), &mut away.out);
                    return None;
                }
                slot.busy()
            });
            match busy.flatten() {
                Some(busy) => patience.wait(busy)?,
                None => return Ok(away.out.value.is_some().then_some(away)),
            }
        }
    }

    /// `Ok(None)` if the entry matches anything.
    pub fn with_matcher<T>(
        self,
        visit: impl FnOnce(&mut Matcher) -> T,
    ) -> Result<Option<T>, Stuck> {
        Ok(self.borrow(Self::MATCHER, 0)?.map(|mut matcher| visit(matcher.value())))
    }
}

impl<T> Away<'_, T> {
    #[inline(always)]
    pub fn value(&mut self) -> &mut T {
        match &mut self.out.value {
            Some(value) => value,
            None => unreachable!("the value is used before it is put back"),
        }
    }

    /// Returns whether the slot took the value. If not, it stays here, to be dropped unlocked.
    #[inline(always)]
    pub fn put_back(&mut self, queue: &mut Queue) -> bool {
        let Some(entry) = queue.entry(self.home.id) else {
            return false;
        };
        match (self.locate)(entry, self.index) {
            Some(slot) => slot.put_back(&mut self.out),
            None => false,
        }
    }
}

impl<T> Drop for Away<'_, T> {
    fn drop(&mut self) {
        if let Self { out: CheckedOut { value: Some(_), .. }, .. } = self {
            let Address { core, queue, .. } = self.home;
            self.put_back(core.state.lock().queues.at(queue));
        }
    }
}
