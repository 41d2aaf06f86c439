//! Tests take turns at `for_all_threads()`.
//!
//! There is one turn for all methods, so tests that each ask for several cannot deadlock. A thread
//! has it while its context lives. A verified test then keeps it from other verified tests until it
//! ends, since its runtime may still be making calls as it shuts down.

use super::registry::{watch_for_end_of_thread, Binding, Claim, Registry, CHANGED, REGISTRY};
use crate::engine::{lock, Patience, Scope};
use crate::erased::current_thread;
use crate::info::MethodRef;
use crate::report::{self, raise};
use std::sync::Arc;

pub(super) struct Turn {
    /// In the order in which they came.
    waiters: Vec<Waiter>,
    /// The verified tests that have had the turn, and for which method. Some may have ended.
    reservations: Vec<(Arc<Scope>, MethodRef)>,
    /// Counts how often the turn has been given. While it grows, a waiting thread does not time
    /// out.
    handovers: u64,
}

struct Waiter {
    claim: u64,
    test: Option<Arc<Scope>>,
}

impl Turn {
    pub const FREE: Self = Self { waiters: Vec::new(), reservations: Vec::new(), handovers: 0 };

    fn running_tests(&self) -> impl Iterator<Item = &(Arc<Scope>, MethodRef)> {
        self.reservations.iter().filter(|(test, _)| test.is_open())
    }

    fn is_kept_from(&self, waiter: &Waiter) -> bool {
        let is_reserved_by_another =
            |own| self.running_tests().any(|(test, _)| !Arc::ptr_eq(test, own));
        waiter.test.as_ref().is_some_and(is_reserved_by_another)
    }

    /// Whether a context seems to belong to a test that has not had its turn yet. A call from a
    /// thread without a context then comes from the test before, and must not go to this context.
    pub fn has_not_come_for(&self, claim: &Claim) -> bool {
        let is_method_reserved = || self.running_tests().any(|(_, method)| *method == claim.method);
        self.waiters.iter().any(|waiter| waiter.claim == claim.id)
            || (is_method_reserved() && !claim.mock.has_expectations())
    }
}

impl Registry {
    fn holder_of_turn(&self) -> Option<&Claim> {
        self.claims.iter().find(|claim| claim.opened_by.is_some())
    }

    fn may_take_turn(&self, claim: u64) -> bool {
        let next = || self.turn.waiters.iter().find(|waiter| !self.turn.is_kept_from(waiter));
        match self.holder_of_turn() {
            Some(holder) => holder.opened_by == Some(current_thread()),
            None => next().is_some_and(|next| next.claim == claim),
        }
    }
}

impl Binding {
    /// Waits for the turn, and then has the context serve all threads.
    #[track_caller]
    pub fn serve_all_threads(&self, method: MethodRef) {
        watch_for_end_of_thread();
        let (test, mut patience, mut registry) =
            (Scope::of_this_test(), Patience::long(), lock(&REGISTRY));
        registry.turn.waiters.push(Waiter { claim: self.0, test: test.clone() });
        while !registry.may_take_turn(self.0) && !patience.is_spent() {
            let handovers = registry.turn.handovers;
            registry = patience.nap_on(&CHANGED, registry);
            if registry.turn.handovers != handovers {
                patience.restart();
            }
        }
        registry.turn.waiters.retain(|waiter| waiter.claim != self.0);
        CHANGED.notify_all();
        // The wait may have timed out with no context in the way, only a verified test that had the
        // turn earlier. That test must be waiting for this one, so this one goes ahead.
        let rival = registry.holder_of_turn().filter(|it| it.opened_by != Some(current_thread()));
        if let Some(&Claim { created_at, .. }) = rival {
            drop(registry);
            raise(report::no_turn(method, created_at, patience.limit()));
        }
        let Registry { claims, turn } = &mut *registry;
        claims
            .iter_mut()
            .filter(|claim| claim.id == self.0)
            .for_each(|claim| claim.opened_by = Some(current_thread()));
        turn.handovers += 1;
        turn.reservations.retain(|(other, of)| {
            other.is_open()
                && !(*of == method && test.as_ref().is_some_and(|test| Arc::ptr_eq(test, other)))
        });
        turn.reservations.extend(test.map(|test| (test, method)));
    }
}
