//! The expectations of one method, for one set of type arguments.

use super::expectation::Expectation;
use super::history::History;
use super::QueueId;
use crate::erased::Identity;
use crate::types::Variable;
use std::collections::VecDeque;
use std::sync::Arc;

/// Unique within a queue, and never reused.
pub(super) type ExpectationId = usize;

/// Finds an expectation again after an unlock, if it still has the same matcher.
#[derive(Clone, Copy)]
pub(super) struct ExpectationRef {
    pub queue: QueueId,
    pub id: ExpectationId,
    matchers_set: u64,
}

impl ExpectationRef {
    pub fn new(queue: QueueId, id: ExpectationId, expectation: &Expectation) -> Self {
        Self { queue, id, matchers_set: expectation.matchers_set }
    }
}

/// How far a search of a queue has got.
pub(super) struct Cursor {
    /// How many live entries it had passed when it last moved.
    passed: usize,
    last: (isize, ExpectationId),
    /// How many of the queue's overrides the search has allowed for.
    overrides: isize,
}

impl Cursor {
    pub const START: Self = Self { passed: 0, last: (0, 0), overrides: 0 };
}

pub(super) struct Queue {
    pub identity: &'static Identity,
    pub history: History,
    /// What a loose mock lends, made once. A value that is not `Sync` may need one for each thread.
    pub lent_defaults: Vec<Arc<Variable>>,
    /// In the order of their ids. They stay until they are verified.
    expectations: Vec<Expectation>,
    first_id: ExpectationId,
    /// Those not known to be used up, by rank, so that a call does not walk past the others.
    live: VecDeque<(isize, ExpectationId)>,
    overrides: isize,
}

impl Queue {
    pub fn new(identity: &'static Identity) -> Self {
        Self {
            identity,
            history: History::default(),
            lent_defaults: Vec::new(),
            expectations: Vec::new(),
            first_id: 0,
            live: VecDeque::new(),
            overrides: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.expectations.len()
    }

    /// `None` once it has been removed.
    pub fn get(&mut self, id: ExpectationId) -> Option<&mut Expectation> {
        match id.checked_sub(self.first_id) {
            Some(index) => self.expectations.get_mut(index),
            None => None,
        }
    }

    /// The expectation, unless it has been removed or given another matcher; and the history, which
    /// counts the calls that it takes.
    #[inline(always)]
    pub fn find(&mut self, wanted: &ExpectationRef) -> Option<(&mut Expectation, &mut History)> {
        if wanted.id < self.first_id {
            return None;
        }
        let expectation = &mut self.expectations.as_mut_slice()[wanted.id - self.first_id];
        match expectation.matchers_set == wanted.matchers_set {
            true => Some((expectation, &mut self.history)),
            false => None,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (ExpectationId, &Expectation)> {
        (self.first_id..).zip(&self.expectations)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (ExpectationId, &mut Expectation)> {
        (self.first_id..).zip(&mut self.expectations)
    }

    /// `make` is given the rank.
    pub fn push(&mut self, make: impl FnOnce(isize) -> Expectation) -> ExpectationId {
        let id = self.first_id + self.expectations.len();
        self.expectations.push(make(id as isize));
        self.live.push_back((id as isize, id));
        id
    }

    /// The first available expectation after the cursor, which moves to it. Any that has gone to the
    /// front since the search began comes first, or the search would miss it.
    pub fn next_available(
        &mut self,
        cursor: &mut Cursor,
    ) -> Option<(ExpectationId, &mut Expectation)> {
        let mut position = cursor.passed;
        if position > 0 {
            if let Some(id) = self.next_override(cursor) {
                return Some((id, &mut self.expectations[id - self.first_id]));
            } else if self.live.get(position - 1) != Some(&cursor.last) {
                // Other threads have changed the list meanwhile.
                position = self.live.partition_point(|entry| *entry <= cursor.last);
            }
        }
        let expectations = self.expectations.as_mut_slice();
        while let Some(&entry @ (_, id)) = self.live.get(position) {
            if expectations[id - self.first_id].is_available() {
                *cursor = Cursor { passed: position + 1, last: entry, overrides: self.overrides };
                return Some((id, &mut expectations[id - self.first_id]));
            }
            expectations[id - self.first_id].is_live = false;
            self.live.remove(position);
        }
        None
    }

    /// The oldest available override that the cursor has not allowed for. If there are newer ones,
    /// the call counts as made before them.
    fn next_override(&mut self, cursor: &mut Cursor) -> Option<ExpectationId> {
        while cursor.overrides < self.overrides {
            cursor.overrides += 1;
            if let Ok(position) = self.live.binary_search_by_key(&-cursor.overrides, |it| it.0) {
                let (_, id) = self.live[position];
                if self.expectations[id - self.first_id].is_available() {
                    return Some(id);
                }
            }
        }
        None
    }

    /// Makes it a candidate again, since a builder may have given it more to do.
    pub fn revive(&mut self, id: ExpectationId) {
        let expectation = &mut self.expectations[id - self.first_id];
        if !std::mem::replace(&mut expectation.is_live, true) {
            let entry = (expectation.rank, id);
            self.live.insert(self.live.partition_point(|other| *other < entry), entry);
        }
    }

    pub fn move_to_front(&mut self, id: ExpectationId) {
        let expectation = &mut self.expectations[id - self.first_id];
        if let Ok(position) = self.live.binary_search(&(expectation.rank, id)) {
            self.live.remove(position);
        }
        self.overrides += 1;
        (expectation.rank, expectation.is_live) = (-self.overrides, true);
        self.live.push_front((expectation.rank, id));
    }

    /// Returns what it removes, to be dropped after the unlock.
    pub fn remove_before(&mut self, id: ExpectationId) -> Vec<Expectation> {
        self.live.retain(|&(_, other)| other >= id);
        let count = id - std::mem::replace(&mut self.first_id, id);
        self.expectations[..count].iter_mut().for_each(Expectation::release_waiters);
        self.expectations.drain(..count).collect()
    }

    pub fn remove_all(&mut self) -> Vec<Expectation> {
        self.remove_before(self.first_id + self.expectations.len())
    }
}
