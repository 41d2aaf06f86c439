//! What a mock remembers of its calls.

use super::queue::{ExpectationId, Queue};
use super::{MockState, Origin, QueueId, Turns};
use crate::erased::Portable;
use crate::types::{self, MethodRef};
use std::any::Any;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::Arc;

/// Beyond this many calls a method keeps only counts, unless the mock records.
const CALLS_KEPT: usize = 32;

/// The copy of an argument, and a function that gives it the argument's type again.
pub struct Recorded {
    pub(crate) copy: Portable,
    pub(crate) viewer: Arc<dyn Any + Send + Sync>,
}

/// `None` for an argument that could not be copied.
pub type Copies = Vec<Option<Recorded>>;

#[derive(Default)]
pub(super) struct History {
    pub calls: usize,
    /// Calls that no expectation claimed and no `received_*` has asserted on.
    pub unaccounted: usize,
    pub records: Vec<CallRecord>,
}

#[derive(Clone)]
pub struct CallRecord {
    /// Orders calls across all mocks.
    pub moment: u64,
    pub method: MethodRef,
    /// The arguments, cut short.
    pub arguments: String,
    pub copies: Option<Arc<Turns<Copies>>>,
    pub(super) claimant: Option<Claimant>,
    is_accounted: bool,
}

#[derive(Clone)]
pub(super) struct Claimant {
    pub id: ExpectationId,
    pub rank: isize,
    pub origin: Origin,
    /// Its step had its fewest calls without this one.
    pub was_satisfied: bool,
}

/// Some calls in the order in which they were made, and how many more were only counted.
#[derive(Clone, Default)]
pub struct CallList {
    pub calls: Vec<(MethodRef, String)>,
    /// Recorded calls before these, which are left out.
    pub skipped: usize,
    pub unrecorded: usize,
}

impl History {
    /// Counts a call, and says whether it should be recorded as well.
    #[inline(always)]
    pub fn count(&mut self, kept: types::History, is_claimed: bool) -> bool {
        self.calls += 1;
        if !is_claimed {
            self.unaccounted += 1;
        }
        self.calls <= CALLS_KEPT
            || kept.keeps_every_call()
            || (!is_claimed && self.unaccounted <= CALLS_KEPT)
    }

    pub fn unrecorded(&self) -> usize {
        self.calls.saturating_sub(self.records.len())
    }
}

impl CallRecord {
    pub(super) fn new(
        method: MethodRef,
        arguments: String,
        copies: Option<Copies>,
        claimant: Option<Claimant>,
    ) -> Self {
        static CLOCK: AtomicU64 = AtomicU64::new(0);
        let (moment, copies) = (CLOCK.fetch_add(1, Ordering::Relaxed), copies.map(Turns::new));
        Self { moment, method, arguments, copies, is_accounted: claimant.is_some(), claimant }
    }
}

impl CallList {
    /// The latest `most` of `records`.
    pub fn of(mut records: Vec<&CallRecord>, most: usize) -> Self {
        records.sort_unstable_by_key(|record| record.moment);
        records.dedup_by_key(|record| record.moment);
        let skipped = records.len().saturating_sub(most);
        let shown = |record: &&CallRecord| (record.method, record.arguments.clone());
        Self { calls: records[skipped..].iter().map(shown).collect(), skipped, unrecorded: 0 }
    }
}

impl MockState {
    /// The latest `most` calls of all its methods.
    pub fn calls(&self, most: usize) -> CallList {
        let queues = self.lock();
        let (mut records, mut unrecorded) = (Vec::new(), 0);
        for (_, Queue { history, .. }) in queues.all() {
            records.extend(&history.records);
            unrecorded += history.unrecorded();
        }
        CallList { unrecorded, ..CallList::of(records, most) }
    }

    /// How many calls of each method were only counted.
    pub fn unrecorded_calls(&self) -> Vec<(MethodRef, usize)> {
        self.lock()
            .all()
            .into_iter()
            .map(|(id, queue)| (self.method(id), queue.history.unrecorded()))
            .collect()
    }

    /// How many calls were neither expected nor asserted on, and the latest `most` of them.
    pub fn unaccounted_calls(&self, most: usize) -> (usize, CallList) {
        let queues = self.lock();
        let (mut records, mut count) = (Vec::new(), 0);
        for (_, Queue { history, .. }) in queues.all() {
            records.extend(history.records.iter().filter(|call| !call.is_accounted));
            count += history.unaccounted;
        }
        let mut list = CallList::of(records, most);
        list.unrecorded = count.saturating_sub(list.skipped + list.calls.len());
        (count, list)
    }

    pub fn records(&self, queue: QueueId) -> Vec<CallRecord> {
        self.lock().at(queue).history.records.clone()
    }

    /// Marks calls as asserted on. Each is given by its index in the queue's records, and its moment.
    pub fn account(&self, queue: QueueId, calls: impl Iterator<Item = (usize, u64)>) {
        let mut queues = self.lock();
        let history = &mut queues.at(queue).history;
        for (index, moment) in calls {
            let record = history.records.get_mut(index).filter(|record| record.moment == moment);
            if record.is_some_and(|record| !std::mem::replace(&mut record.is_accounted, true)) {
                history.unaccounted = history.unaccounted.saturating_sub(1);
            }
        }
    }

    pub fn forget_calls(&self) {
        let take_history = |queue: &mut Queue| std::mem::take(&mut queue.history);
        let _dropped_after_the_unlock: Vec<_> = self.lock().iter_mut().map(take_history).collect();
    }
}
