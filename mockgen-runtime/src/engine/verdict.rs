//! Checking and clearing a whole mock.

use super::expectation::{Expectation, Shortfall};
use super::history::Claimant;
use super::mock::Queues;
use super::queue::{ExpectationId, ExpectationRef, Queue};
use super::{CallList, CallRecord, MockState, Origin, Remembered, Subject};
use crate::types::MethodRef;

const MOST_MISSED_CALLS: usize = 4;

/// What verification found.
#[derive(Default)]
pub struct Verdict {
    pub failures: Vec<Remembered>,
    pub unmet: Vec<Unmet>,
}

/// An expectation that has had too few calls.
pub struct Unmet {
    pub method: MethodRef,
    pub subject: Subject,
    pub shortfall: Shortfall,
    /// The calls of its method that it did not get.
    pub missed: CallList,
    /// An expectation that comes before it, and took the latest of those calls that any did.
    pub shadowed_by: Option<Origin>,
}

impl Verdict {
    pub fn is_clean(&self) -> bool {
        self.failures.is_empty() && self.unmet.is_empty()
    }

    pub fn merge(&mut self, other: Self) {
        self.failures.extend(other.failures);
        self.unmet.extend(other.unmet);
    }
}

impl MockState {
    /// Takes the remembered failures, and lists the unmet counts.
    pub fn verify(&self) -> Verdict {
        let (mut queues, mut unmet) = (self.lock(), Vec::new());
        for (queue_id, queue) in queues.all() {
            for (id, expectation) in queue.iter() {
                if let Some(shortfall) = expectation.shortfall() {
                    let found = unmet_of(self.method(queue_id), queue, id, expectation, shortfall);
                    let candidate = ExpectationRef::new(queue_id, id, expectation);
                    unmet.push((found, candidate, expectation.matcher_kind()));
                }
            }
        }
        let failures = std::mem::take(queues.all_failures());
        drop(queues);
        // A predicate's `Display` is user code, so it runs after the unlock.
        let described = unmet.into_iter().map(|(mut unmet, candidate, kind)| {
            unmet.subject.matcher = self.describe_matcher(candidate, kind);
            unmet
        });
        Verdict { failures, unmet: described.collect() }
    }

    pub fn take_failures(&self) -> Vec<Remembered> {
        std::mem::take(self.lock().all_failures())
    }

    /// As `take_failures`, but a later verification raises them too.
    pub fn copy_failures(&self) -> Vec<Remembered> {
        self.lock().all_failures().clone()
    }

    /// Returns them for the caller to drop, which may be after it has raised a report.
    #[must_use]
    pub fn remove_expectations(&self) -> impl Sized {
        let mut queues = self.lock();
        queues.all_failures();
        self.note_edit(&mut queues);
        let remove =
            |queue: &mut Queue| (queue.remove_all(), std::mem::take(&mut queue.lent_defaults));
        queues.iter_mut().map(remove).collect::<Vec<_>>()
    }
}

impl Queues {
    /// Whoever verifies takes the expectations for finished, so what they withheld counts.
    fn all_failures(&mut self) -> &mut Vec<Remembered> {
        for queue in self.by_method.iter_mut().flatten() {
            let unfinished = queue.iter_mut().filter_map(|(_, it)| it.unfinished.as_mut());
            self.failures
                .extend(unfinished.filter_map(|it| it.withheld.take()).map(Remembered::Withheld));
        }
        &mut self.failures
    }
}

fn unmet_of(
    method: MethodRef,
    queue: &Queue,
    id: ExpectationId,
    expectation: &Expectation,
    shortfall: Shortfall,
) -> Unmet {
    // With `record` the history may be long, and so may the list of unmet expectations.
    const MOST_SEARCHED: usize = 1000;
    let is_missed = |call: &&CallRecord| call.claimant.as_ref().is_none_or(|by| by.id != id);
    let records = &queue.history.records;
    let searched = &records[records.len().saturating_sub(MOST_SEARCHED)..];
    let missed: Vec<_> = searched.iter().filter(is_missed).collect();
    // One that met its own count with the call, as in a list of `once()`, did right to take it.
    let is_shadowing = |by: &&Claimant| by.rank < expectation.rank && by.was_satisfied;
    let shadowing = missed.iter().filter_map(|call| call.claimant.as_ref()).rfind(is_shadowing);
    Unmet {
        method,
        subject: Subject { origin: expectation.origin.clone(), matcher: String::new() },
        shortfall,
        missed: CallList::of(missed, MOST_MISSED_CALLS),
        shadowed_by: shadowing.map(|by| by.origin.clone()),
    }
}
