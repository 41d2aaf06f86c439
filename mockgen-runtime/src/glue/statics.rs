//! Which context answers a static call.

use super::Handle;
use crate::api::{checkpoint_state, Ending};
use crate::engine::{lock, MockState, Mode, NoContext, Scope};
use crate::erased::current_thread;
use crate::types::{MethodRef, MockInfo};
use std::cell::RefCell;
use std::panic::Location;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::ThreadId;

/// A thread's claim on a context: it made it, or entered it. The newest claim wins.
struct Claim {
    id: u64,
    method: MethodRef,
    thread: ThreadId,
    mock: Arc<MockState>,
    created_at: &'static Location<'static>,
    /// The thread that asked for it to serve all threads.
    opened_by: Option<ThreadId>,
}

struct Registry {
    claims: Vec<Claim>,
    next_id: u64,
    /// The threads that wait to have a context serve all threads, in turn.
    waiters: Vec<ThreadId>,
}

static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { claims: Vec::new(), next_id: 0, waiters: Vec::new() });
static CLAIM_ENDED: Condvar = Condvar::new();

thread_local! {
    /// Where this thread's last dropped context of each method was created.
    static DROPPED: RefCell<Vec<(MethodRef, &'static Location<'static>)>> =
        const { RefCell::new(Vec::new()) };
    /// Ends the thread's turn with it, in case it leaked a context.
    static TURN: TurnOfThread = TurnOfThread(current_thread());
}

struct TurnOfThread(ThreadId);

impl Drop for TurnOfThread {
    fn drop(&mut self) {
        for claim in &mut lock(&REGISTRY).claims {
            claim.opened_by.take_if(|thread| *thread == self.0);
        }
        CLAIM_ENDED.notify_all();
    }
}

/// Holds a [`Claim`] for as long as it lives. Its owner holds the mock too, so that no user code is
/// dropped under the lock.
#[derive(Debug)]
pub(super) struct Binding(u64);

impl Binding {
    pub fn new(
        method: MethodRef,
        mock: &Arc<MockState>,
        created_at: &'static Location<'static>,
    ) -> Self {
        let (thread, mock, mut registry) = (current_thread(), Arc::clone(mock), lock(&REGISTRY));
        let id = registry.next_id;
        registry.next_id += 1;
        registry.claims.push(Claim { id, method, thread, mock, created_at, opened_by: None });
        Self(id)
    }

    /// There is one turn for all methods, so tests that each ask for several cannot deadlock.
    pub fn serve_all_threads(&self) {
        let _ = TURN.try_with(|_| ());
        let (thread, mut registry) = (current_thread(), lock(&REGISTRY));
        registry.waiters.push(thread);
        let must_wait = |registry: &mut Registry| match registry
            .claims
            .iter()
            .find_map(|claim| claim.opened_by)
        {
            Some(holder) => holder != thread,
            None => registry.waiters.first() != Some(&thread),
        };
        registry =
            CLAIM_ENDED.wait_while(registry, must_wait).unwrap_or_else(PoisonError::into_inner);
        registry.waiters.retain(|waiter| *waiter != thread);
        if let Some(claim) = registry.claims.iter_mut().find(|claim| claim.id == self.0) {
            claim.opened_by = Some(thread);
        }
        CLAIM_ENDED.notify_all();
    }
}

impl Drop for Binding {
    fn drop(&mut self) {
        end_claims(|claim| claim.id == self.0);
    }
}

fn end_claims(is_ended: impl Fn(&Claim) -> bool) {
    let mut registry = lock(&REGISTRY);
    registry.claims.retain(|claim| !is_ended(claim));
    if !registry.waiters.is_empty() {
        CLAIM_ENDED.notify_all();
    }
}

/// The contexts among `mocks` answer no more calls, wherever they are.
pub(super) fn retire(mocks: &[Arc<MockState>]) {
    end_claims(|claim| mocks.iter().any(|mock| Arc::ptr_eq(mock, &claim.mock)));
}

pub(super) fn own_mock(method: MethodRef) -> Option<Arc<MockState>> {
    let thread = current_thread();
    let is_own = |claim: &&Claim| claim.thread == thread && claim.method == method;
    lock(&REGISTRY).claims.iter().rfind(is_own).map(|claim| Arc::clone(&claim.mock))
}

pub(super) fn note_dropped(
    method: MethodRef,
    mock: &Arc<MockState>,
    created_at: &'static Location<'static>,
) {
    if !lock(&REGISTRY).claims.iter().any(|claim| Arc::ptr_eq(&claim.mock, mock)) {
        let _ = DROPPED.try_with(|dropped| {
            let mut dropped = dropped.borrow_mut();
            dropped.retain(|(other, _)| *other != method);
            dropped.push((method, created_at));
        });
    }
}

/// The context that serves all threads, else the only live one.
fn borrowed_mock(method: MethodRef) -> Result<Arc<MockState>, NoContext> {
    let is_verified = Scope::current().is_some();
    let registry = lock(&REGISTRY);
    let live = || registry.claims.iter().filter(|claim| claim.method == method);
    match (live().rfind(|claim| claim.opened_by.is_some()), live().next()) {
        (_, None) => Err(absence(method, NoContext::Never)),
        _ if is_verified => Err(absence(method, NoContext::NotOwn)),
        (Some(for_all), _) => Ok(Arc::clone(&for_all.mock)),
        (None, Some(first)) if live().all(|other| Arc::ptr_eq(&other.mock, &first.mock)) => {
            Ok(Arc::clone(&first.mock))
        }
        _ => Err(NoContext::Several(live().map(|claim| claim.created_at).collect())),
    }
}

/// A context of this thread's that has been dropped is the likelier reason.
fn absence(method: MethodRef, otherwise: NoContext) -> NoContext {
    let find = |dropped: &RefCell<Vec<(MethodRef, _)>>| {
        dropped.borrow().iter().find(|(other, _)| *other == method).map(|(_, at)| *at)
    };
    DROPPED.try_with(find).ok().flatten().map_or(otherwise, NoContext::Dropped)
}

impl Handle<()> {
    /// For a static call. Without a context it is on a stand-in, which fails the call and says why.
    pub fn of_static(method: MethodRef) -> Self {
        let stand_in = |reason| {
            let mut mock = MockState::new(method.mock, Mode::Strict);
            mock.no_context = Some(reason);
            mock.start()
        };
        Self::on_context(
            own_mock(method).unwrap_or_else(|| borrowed_mock(method).unwrap_or_else(stand_in)),
        )
    }
}

/// A mock module's `checkpoint`. It leaves alone the contexts of other threads, which belong to
/// other tests.
#[track_caller]
pub fn checkpoint_statics(module: &'static MockInfo) {
    for mock in (0..module.methods.len()).filter_map(|index| own_mock(module.method(index))) {
        checkpoint_state(&mock, Ending::Checkpoint);
    }
}
