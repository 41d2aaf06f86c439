//! The list of live contexts, and of the threads that use them.

use super::turn::Turn;
use crate::engine::{lock, MockState};
use crate::erased::{current_thread, unique_number};
use crate::info::MethodRef;
use std::panic::Location;
use std::sync::{Arc, Condvar, Mutex};
use std::thread::ThreadId;

/// Says that a thread uses a context, because it has made it or entered it. The newest claim wins.
pub(super) struct Claim {
    pub id: u64,
    pub method: MethodRef,
    pub thread: ThreadId,
    /// That thread has ended without dropping the context.
    pub has_outlived_thread: bool,
    pub mock: Arc<MockState>,
    pub created_at: &'static Location<'static>,
    /// The thread that asked for it to serve all threads.
    pub opened_by: Option<ThreadId>,
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.method.info().in_place.iter().for_each(|function| function.contexts.remove());
    }
}

pub(super) struct Registry {
    pub claims: Vec<Claim>,
    pub turn: Turn,
}

pub(super) static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { claims: Vec::new(), turn: Turn::FREE });
/// Wakes the threads that wait for the turn.
pub(super) static CHANGED: Condvar = Condvar::new();

thread_local! {
    static CLAIMS_OF_THREAD: ClaimsOfThread = ClaimsOfThread(current_thread());
}

/// When the thread ends, its destructor marks the contexts that the thread has leaked.
struct ClaimsOfThread(ThreadId);

impl Drop for ClaimsOfThread {
    fn drop(&mut self) {
        for claim in &mut lock(&REGISTRY).claims {
            claim.opened_by.take_if(|thread| *thread == self.0);
            claim.has_outlived_thread |= claim.thread == self.0;
        }
        CHANGED.notify_all();
    }
}

pub(super) fn watch_for_end_of_thread() {
    let _ = CLAIMS_OF_THREAD.try_with(|_| ());
}

/// Holds a [`Claim`] for as long as it lives. Its owner holds the mock too, so that none of the
/// test's closures is dropped under the lock.
#[derive(Debug)]
pub struct Binding(pub(super) u64);

impl Binding {
    pub fn new(
        method: MethodRef,
        mock: &Arc<MockState>,
        created_at: &'static Location<'static>,
    ) -> Self {
        watch_for_end_of_thread();
        let id = unique_number();
        method.info().in_place.iter().for_each(|function| function.contexts.add());
        lock(&REGISTRY).claims.push(Claim {
            id,
            method,
            thread: current_thread(),
            has_outlived_thread: false,
            mock: Arc::clone(mock),
            created_at,
            opened_by: None,
        });
        Self(id)
    }
}

impl Drop for Binding {
    fn drop(&mut self) {
        end_claims(|claim| claim.id == self.0);
    }
}

fn end_claims(is_ended: impl Fn(&Claim) -> bool) {
    lock(&REGISTRY).claims.retain(|claim| !is_ended(claim));
    CHANGED.notify_all();
}

/// Stops the contexts among `mocks` from answering calls, even if they have not been dropped.
pub fn retire(mocks: &[Arc<MockState>]) {
    end_claims(|claim| mocks.iter().any(|mock| Arc::ptr_eq(mock, &claim.mock)));
}
