//! What a mock remembers of its calls.

use crate::engine::expectations::StubId;
use crate::engine::{lock, Argument, Lock, MockState, Origin, QueueId};
use crate::erased::Portable;
use crate::info::{History, MethodRef};
use std::any::Any;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

/// Beyond this many calls a method keeps only their number, unless the mock records.
const CALLS_KEPT: usize = 32;

/// The copy of an argument, and a function that gives it the argument's type again.
pub struct Recorded {
    pub(crate) copy: Portable,
    pub(crate) viewer: Arc<dyn Any + Send + Sync>,
    /// Takes the copy, and calls back with the argument in a form that a report can show.
    pub(crate) printer: Option<Box<Printer>>,
}

type Printer = dyn Fn(&dyn Any, &mut dyn FnMut(Argument<'_>)) + Send + Sync;

/// `None` stands for an argument that could not be copied.
pub type Copies = Vec<Option<Recorded>>;

/// The list only grows. So a `received_*` question keeps a length, and need not copy the list.
type Records = Arc<Mutex<Vec<CallRecord>>>;

/// The calls of one queue.
#[derive(Default)]
pub struct CallLog {
    calls: usize,
    /// Calls that no expectation took and no `received_*` has asserted on.
    unaccounted: usize,
    records: Records,
}

#[derive(Clone)]
pub struct CallRecord {
    /// Orders calls across all mocks.
    pub moment: u64,
    pub method: MethodRef,
    /// The arguments as text, cut short.
    pub arguments: String,
    pub copies: Option<Arc<Lock<Copies>>>,
    pub(in crate::engine) claimant: Option<Claimant>,
    is_accounted: bool,
}

/// The stub that took a call.
#[derive(Clone)]
pub struct Claimant {
    pub id: StubId,
    pub rank: isize,
    pub origin: Origin,
    /// Its step had already had the calls that it demands.
    pub was_satisfied: bool,
}

/// The calls that a queue had recorded when a question was asked.
pub struct PastCalls {
    records: Records,
    pub count: usize,
}

/// Some calls in the order in which they were made, and how many more there were.
#[derive(Clone, Default)]
pub struct CallList {
    pub calls: Vec<(MethodRef, String)>,
    /// Recorded calls before these, which are left out.
    pub skipped: usize,
    /// Calls that were only counted.
    pub unrecorded: usize,
}

impl CallLog {
    /// Counts a call, and says whether it should be recorded as well.
    pub(super) fn count(&mut self, kept: History, taken_by: Option<StubId>) -> bool {
        self.calls += 1;
        self.unaccounted += usize::from(taken_by.is_none());
        self.calls <= CALLS_KEPT
            || kept.keeps_every_call()
            || (taken_by.is_none() && self.unaccounted <= CALLS_KEPT)
    }

    pub(super) fn push(&mut self, record: CallRecord) {
        lock(&self.records).push(record);
    }

    /// Copies of the last `most` records.
    pub fn latest(&self, most: usize) -> Vec<CallRecord> {
        let records = lock(&self.records);
        records[records.len().saturating_sub(most)..].to_vec()
    }

    fn recorded(&self) -> usize {
        lock(&self.records).len()
    }

    fn unrecorded(&self) -> usize {
        self.calls.saturating_sub(self.recorded())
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
        let (moment, copies) = (CLOCK.fetch_add(1, Ordering::Relaxed), copies.map(Lock::new));
        Self { moment, method, arguments, copies, is_accounted: claimant.is_some(), claimant }
    }
}

impl PastCalls {
    /// `index` is below `count`.
    pub fn get(&self, index: usize) -> CallRecord {
        lock(&self.records)[index].clone()
    }
}

impl CallList {
    /// The latest `most` of `records`.
    pub fn of(mut records: Vec<CallRecord>, most: usize) -> Self {
        records.sort_unstable_by_key(|record| record.moment);
        records.dedup_by_key(|record| record.moment);
        let skipped = records.len().saturating_sub(most);
        let calls = records.drain(skipped..).map(|record| (record.method, record.arguments));
        Self { calls: calls.collect(), skipped, unrecorded: 0 }
    }
}

impl MockState {
    /// The latest `most` calls of all its methods.
    pub fn calls(&self, most: usize) -> CallList {
        let (mut records, mut recorded, mut unrecorded) = (Vec::new(), 0, 0);
        for (_, queue) in self.lock().all() {
            records.extend(queue.log.latest(most));
            recorded += queue.log.recorded();
            unrecorded += queue.log.unrecorded();
        }
        let calls = CallList::of(records, most).calls;
        CallList { skipped: recorded - calls.len(), unrecorded, calls }
    }

    /// How many calls of each method were only counted.
    pub fn unrecorded_calls(&self) -> Vec<(MethodRef, usize)> {
        let mut queues = self.lock();
        queues
            .all()
            .into_iter()
            .map(|(id, queue)| (self.method(id), queue.log.unrecorded()))
            .collect()
    }

    /// How many calls were neither expected nor asserted on, and the latest `most` of them.
    pub fn unaccounted_calls(&self, most: usize) -> (usize, CallList) {
        let (mut records, mut count) = (Vec::new(), 0);
        for (_, queue) in self.lock().all() {
            records
                .extend(lock(&queue.log.records).iter().filter(|call| !call.is_accounted).cloned());
            count += queue.log.unaccounted;
        }
        let mut list = CallList::of(records, most);
        list.unrecorded = count.saturating_sub(list.skipped + list.calls.len());
        (count, list)
    }

    pub fn past_calls(&self, queue: QueueId) -> PastCalls {
        let mut queues = self.lock();
        let log = &queues.at(queue).log;
        PastCalls { records: Arc::clone(&log.records), count: log.recorded() }
    }

    /// Marks the calls at these indices as asserted on, unless they have been forgotten since.
    pub fn account(&self, queue: QueueId, calls: &PastCalls, indices: &[usize]) {
        let mut queues = self.lock();
        let log = &mut queues.at(queue).log;
        if Arc::ptr_eq(&log.records, &calls.records) {
            let mut records = lock(&calls.records);
            for &index in indices {
                if !std::mem::replace(&mut records[index].is_accounted, true) {
                    log.unaccounted = log.unaccounted.saturating_sub(1);
                }
            }
        }
    }

    pub fn forget_calls(&self) {
        let mut queues = self.lock();
        let logs = queues.all().into_iter().map(|(_, queue)| std::mem::take(&mut queue.log));
        let _dropped_after_the_unlock: Vec<_> = logs.collect();
        drop(queues);
    }
}
