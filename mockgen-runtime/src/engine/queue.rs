//! The expectations of one method, for one set of type arguments.

use super::expectation::Expectation;
use super::history::History;
use crate::types::Variable;
use std::any::TypeId;
use std::collections::VecDeque;
use std::sync::Arc;

/// Unique within a queue, and never reused.
pub(super) type ExpectationId = usize;

pub(super) struct Queue {
    pub marker: TypeId,
    pub marker_name: fn() -> &'static str,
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
    pub fn new(marker: TypeId, marker_name: fn() -> &'static str) -> Self {
        Self {
            marker,
            marker_name,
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

    /// What a call that the expectation takes is counted in.
    pub fn with_history(&mut self, id: ExpectationId) -> Option<(&mut Expectation, &mut History)> {
        if id < self.first_id {
            return None;
        }
        Some((&mut self.expectations[id - self.first_id], &mut self.history))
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

    /// The first available expectation after the one of `rank`, or of all.
    pub fn next_available(
        &mut self,
        rank: Option<isize>,
    ) -> Option<(ExpectationId, &mut Expectation)> {
        let position = match rank {
            None => 0,
            Some(rank) => self.live.partition_point(|&(other, _)| other <= rank),
        };
        while position < self.live.len() {
            let id = self.live[position].1;
            let expectation = &mut self.expectations[id - self.first_id];
            if expectation.is_available() {
                return Some((id, &mut self.expectations[id - self.first_id]));
            }
            expectation.is_live = false;
            self.live.remove(position);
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
        self.expectations.drain(..count).collect()
    }

    pub fn remove_all(&mut self) -> Vec<Expectation> {
        self.remove_before(self.first_id + self.expectations.len())
    }
}
