//! One method's expectations, in the order in which they are asked.

use super::entry::{Entry, EntryId, Links};
use super::history::History;
use super::table::Table;
use crate::info::{Instance, MethodInfo};
use crate::lists::{sorted_by, Gather};
use std::panic::Location;

/// Entries stay until they are verified. Those that may still answer are also linked by rank, so
/// that a call does not walk past the used-up ones.
pub(crate) struct Queue {
    pub method: &'static MethodInfo,
    pub instance: Option<Instance>,
    pub history: History,
    pub(super) entries: Table<Entry>,
    pub(super) first_id: EntryId,
    pub head: Option<EntryId>,
    tail: Option<EntryId>,
    /// Changes when entries move or lose their matchers, which invalidates a call's position.
    pub layout: u64,
    overrides: isize,
}

impl Queue {
    pub fn new(method: &'static MethodInfo, instance: Option<Instance>) -> Self {
        Self {
            method,
            instance,
            history: History::default(),
            entries: Table::default(),
            first_id: 0,
            head: None,
            tail: None,
            layout: 0,
            overrides: 0,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// `None` once the entry has been removed.
    #[inline(always)]
    pub fn entry(&mut self, id: EntryId) -> Option<&mut Entry> {
        if id < self.first_id {
            return None;
        }
        self.entries.get(id - self.first_id)
    }

    /// For an id that was read from the links under the current lock.
    #[inline(always)]
    pub fn linked(&mut self, id: EntryId) -> &mut Entry {
        self.entries.at(id - self.first_id)
    }

    pub fn entries(&self) -> impl Iterator<Item = (EntryId, &Entry)> {
        (self.first_id..).zip(self.entries.iter())
    }

    /// The ranks and ids of the entries that pass `keep`, in the order in which they are asked.
    pub fn ranked(&self, keep: fn(&Entry) -> bool) -> Vec<(isize, EntryId)> {
        let kept = self.entries().filter(|(_, entry)| keep(entry));
        sorted_by(kept.map(|(id, entry)| (entry.rank, id)).gather(), |(rank, _)| *rank as i128)
    }

    pub fn push(&mut self, set_up_at: &'static Location<'static>) -> EntryId {
        let id = self.first_id + self.entries.len();
        self.entries.push(Entry::new(set_up_at, id.cast_signed()));
        self.link(id, Links { previous: self.tail, next: None });
        id
    }

    pub fn move_to_front(&mut self, id: EntryId) {
        self.unlink(id);
        self.overrides += 1;
        self.linked(id).rank = -self.overrides;
        self.link(id, Links { previous: None, next: self.head });
    }

    /// Gives an entry that was found used up another chance, after a builder changed it.
    pub fn revive(&mut self, id: EntryId) {
        if self.linked(id).links.is_none() {
            self.relink();
        }
    }

    /// Returns the removed entries, to be dropped after the unlock.
    pub fn remove_before(&mut self, id: EntryId) -> Vec<Entry> {
        let removed = self.entries.remove_first(id - self.first_id);
        self.first_id = id;
        self.relink();
        removed
    }

    pub fn remove_all(&mut self) -> Vec<Entry> {
        self.remove_before(self.first_id + self.entries.len())
    }

    pub fn unlink(&mut self, id: EntryId) {
        if let Some(Links { previous, next }) = self.linked(id).links.take() {
            self.join(previous, next);
            self.layout += 1;
        }
    }

    fn link(&mut self, id: EntryId, links: Links) {
        self.linked(id).links = Some(links);
        self.join(links.previous, Some(id));
        self.join(Some(id), links.next);
    }

    fn join(&mut self, first: Option<EntryId>, second: Option<EntryId>) {
        match first.and_then(|id| self.linked(id).links.as_mut()) {
            Some(links) => links.next = second,
            None => self.head = second,
        }
        match second.and_then(|id| self.linked(id).links.as_mut()) {
            Some(links) => links.previous = first,
            None => self.tail = first,
        }
    }

    fn relink(&mut self) {
        (self.head, self.tail) = (None, None);
        self.layout += 1;
        for (_, id) in self.ranked(|_| true) {
            self.link(id, Links { previous: self.tail, next: None });
        }
    }

    /// The first linked entry that is asked after one of `rank`.
    pub fn first_after(&mut self, rank: isize) -> Option<EntryId> {
        let mut cursor = self.head;
        while let Some(id) = cursor {
            let entry = self.linked(id);
            if entry.rank > rank {
                break;
            }
            cursor = entry.next();
        }
        cursor
    }
}
