//! The mocks that one run of a `#[verified]` function has made.

use super::opaque::Opaque;
use super::{lock, MockState, Verdict};
use crate::erased::current_thread;
use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::thread::ThreadId;

pub struct Scope(Opaque<Mutex<State>>);

struct State {
    /// Where the function runs. `None` once it has ended.
    thread: Option<ThreadId>,
    /// Weak, so that a mock's closures still go when its last handle does.
    mocks: Vec<Weak<MockState>>,
    /// Of the mocks and contexts that are gone.
    verdict: Verdict,
}

thread_local! {
    /// The innermost is last. Some may have ended, or have moved to another thread with their task.
    static SCOPES: RefCell<Vec<Arc<Scope>>> = const { RefCell::new(Vec::new()) };
}

impl Scope {
    pub fn open() -> Arc<Self> {
        let state = State { thread: None, mocks: Vec::new(), verdict: Verdict::default() };
        let scope = Arc::new(Self(Box::new(Mutex::new(state))));
        scope.enter();
        scope
    }

    /// Makes it this thread's innermost scope.
    pub fn enter(self: &Arc<Self>) {
        self.lock().thread = Some(current_thread());
        let _ = SCOPES.try_with(|scopes| {
            let mut scopes = scopes.borrow_mut();
            scopes.retain(|other| !Arc::ptr_eq(other, self) && other.is_here());
            scopes.push(Arc::clone(self));
        });
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        lock((*self.0).borrow())
    }

    fn is_here(&self) -> bool {
        self.lock().thread == Some(current_thread())
    }

    pub fn current() -> Option<Arc<Self>> {
        let innermost = |scopes: &RefCell<Vec<Arc<Self>>>| {
            scopes.borrow().iter().rfind(|scope| scope.is_here()).cloned()
        };
        SCOPES.try_with(innermost).ok().flatten()
    }

    pub(super) fn add(&self, mock: &Arc<MockState>) {
        let mocks = &mut self.lock().mocks;
        if mocks.len() == mocks.capacity() {
            mocks.retain(|mock| mock.strong_count() > 0);
        }
        mocks.push(Arc::downgrade(mock));
    }

    /// Ends the scope. Returns all that it found, and the mocks that are still alive.
    pub fn close(&self) -> (Verdict, Vec<Arc<MockState>>) {
        let mut state = self.lock();
        let alive: Vec<_> = state.mocks.drain(..).filter_map(|mock| mock.upgrade()).collect();
        state.thread = None;
        let mut verdict = std::mem::take(&mut state.verdict);
        drop(state);
        alive.iter().for_each(|mock| verdict.merge(mock.verify()));
        (verdict, alive)
    }
}

impl MockState {
    /// Whether a `#[verified]` function that is still running will verify it.
    pub fn is_in_scope(&self) -> bool {
        self.scope.as_ref().is_some_and(|scope| scope.lock().thread.is_some())
    }

    /// Verifies it now, and leaves it to its scope to raise what that finds.
    pub fn report_to_scope(&self) {
        if let Some(scope) = self.scope.as_ref().filter(|_| self.is_in_scope()) {
            let verdict = self.verify();
            scope.lock().verdict.merge(verdict);
        }
    }
}

impl Drop for MockState {
    fn drop(&mut self) {
        self.report_to_scope();
    }
}
