//! Checking a whole mock, and clearing it.

mod alarm;
mod remembered;
mod scope;
mod unused;

pub use alarm::Alarm;
pub use remembered::{ClosureKind, Panicked, Remembered};
pub use scope::{Adoption, Scope, Survivors};
pub use unused::{Unused, Waste};

use super::calls::Claimant;
use super::expectations::{Matcher, Shortfall, Stub, StubId};
use super::{CallList, CallRecord, MockState, Origin, Subject, Wants};
use crate::info::MethodRef;

const MOST_MISSED_CALLS: usize = 4;
/// With `record` the history may be long, and so may the list of unmet expectations.
const MOST_SEARCHED_CALLS: usize = 1000;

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
    pub wants: Wants,
    pub shortfall: Shortfall,
    /// The calls of its method that it did not get.
    pub missed: CallList,
    /// An earlier expectation that took one of those calls, although its own count was already met.
    pub shadowed_by: Option<Origin>,
}

impl Verdict {
    pub fn is_clean(&self) -> bool {
        self.failures.is_empty() && self.unmet.is_empty()
    }

    /// Leaves out the wrong calls that were raised on this thread, if it is now dropping its
    /// `thread_local!`s. They have failed it already, and a panic there would abort the process.
    #[must_use]
    pub fn for_a_drop(mut self) -> Self {
        self.failures.retain(|failure| !failure.was_raised_on_ending_thread());
        self
    }

    fn merge(&mut self, other: Self) {
        self.failures.extend(other.failures);
        self.unmet.extend(other.unmet);
    }
}

impl MockState {
    /// Takes the remembered failures, and lists the unmet counts.
    pub fn verify(&self) -> Verdict {
        let (mut queues, mut found) = (self.lock(), Vec::new());
        for (queue_id, queue) in queues.all() {
            let mut recent = None;
            let is_unmet = |(id, stub): (StubId, &mut Stub)| {
                let shortfall = stub.shortfall().filter(|_| !stub.is_verified)?;
                Some((id, shortfall))
            };
            for (id, shortfall) in queue.iter_mut().filter_map(is_unmet).collect::<Vec<_>>() {
                let calls = recent.get_or_insert_with(|| queue.log.latest(MOST_SEARCHED_CALLS));
                let stub = queue.get(id).expect("the mock is still locked");
                found.push((
                    unmet(self.method(queue_id), calls, id, stub, shortfall),
                    stub.matcher.clone(),
                ));
            }
        }
        let failures = std::mem::take(queues.all_failures());
        drop(queues);
        // A predicate's `Display` is the test's code, so it runs after the unlock.
        let described = found.into_iter().map(|(mut unmet, matcher)| {
            unmet.subject.matcher = Matcher::text(matcher.as_ref(), unmet.method.params().len());
            unmet.wants = Matcher::wants(matcher.as_ref(), unmet.method);
            unmet
        });
        Verdict { failures, unmet: described.collect() }
    }

    /// Keeps the present expectations from being counted again, when the mock is dropped.
    fn mark_verified(&self) {
        for (_, queue) in self.lock().all() {
            queue.iter_mut().for_each(|(_, stub)| stub.is_verified = true);
        }
    }

    /// Drops every expectation unverified, and lets the sequences that they were in go on.
    pub fn reset(&self) {
        self.forget_calls();
        self.remove_stubs().0.iter().for_each(Stub::leave_sequences);
    }

    /// Returns the expectations for the caller to drop, which may be after it has raised a report.
    #[must_use]
    pub fn remove_expectations(&self) -> impl Sized + use<> {
        self.remove_stubs()
    }

    fn remove_stubs(&self) -> (Vec<Stub>, impl Sized + use<>) {
        let (mut queues, mut stubs, mut others) = (self.lock(), Vec::new(), Vec::new());
        for (_, queue) in queues.all() {
            stubs.extend(queue.remove_all());
            others.push((
                std::mem::take(&mut queue.lent_defaults),
                std::mem::take(&mut queue.replaced),
            ));
        }
        let withheld = stubs.iter_mut().flat_map(|stub| stub.set_up.finish());
        self.remember_all(queues, withheld.collect());
        (stubs, others)
    }
}

fn unmet(
    method: MethodRef,
    calls: &[CallRecord],
    id: StubId,
    stub: &Stub,
    shortfall: Shortfall,
) -> Unmet {
    let is_missed = |call: &&CallRecord| call.claimant.as_ref().is_none_or(|by| by.id != id);
    let missed: Vec<_> = calls.iter().filter(is_missed).collect();
    // An expectation that needed the call for its own count, as in a list of `once()`, is not to
    // blame.
    let is_shadowing = |by: &&Claimant| by.rank < stub.rank && by.was_satisfied;
    let shadowing = missed.iter().filter_map(|call| call.claimant.as_ref()).rfind(is_shadowing);
    let skipped = missed.len().saturating_sub(MOST_MISSED_CALLS);
    let latest = missed[skipped..].iter().map(|call| (call.method, call.arguments.clone()));
    Unmet {
        method,
        subject: Subject { origin: stub.origin.clone(), matcher: String::new() },
        wants: Wants::new(),
        shortfall,
        missed: CallList { calls: latest.collect(), skipped, unrecorded: 0 },
        shadowed_by: shadowing.map(|by| by.origin.clone()),
    }
}
