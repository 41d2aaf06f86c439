//! A *scope* is one run of a `#[verified]` function, with the mocks that it will verify.

use super::{Alarm, Verdict};
use crate::engine::{lock, MockState, Patience};
use crate::erased::{current_thread, unique_number};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, Weak};
use std::thread::ThreadId;

pub struct Scope {
    state: Mutex<State>,
    reported: Condvar,
    alarm: Arc<Alarm>,
}

#[derive(Default)]
struct State {
    /// Where the function runs. `None` once it has ended.
    thread: Option<ThreadId>,
    /// The mocks that have not yet handed in their verdict, by their numbers. If one cannot be
    /// upgraded, another thread is dropping it, and its verdict will come in a moment.
    unreported: BTreeMap<u64, Weak<MockState>>,
    /// The verdicts that have been handed in.
    verdict: Verdict,
}

/// How to treat the mocks that are still alive when a scope ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Survivors {
    BelongToTheTest,
    /// They may be a fixture that many tests use, so no one test has to meet their counts.
    MayBeShared,
}

thread_local! {
    /// The verified functions that run on this thread, with the innermost last. Some may have ended
    /// since, or have moved to another thread with their task.
    static RUNNING: RefCell<Vec<Arc<Scope>>> = const { RefCell::new(Vec::new()) };
    /// The scope of the mock whose closure this thread is running.
    static ADOPTER: RefCell<Option<Arc<Scope>>> = const { RefCell::new(None) };
}

impl Scope {
    pub fn open() -> Arc<Self> {
        let (state, reported) = Default::default();
        let scope = Arc::new(Self { state, reported, alarm: Alarm::of_this_thread() });
        scope.enter();
        scope
    }

    /// Makes it this thread's innermost scope.
    pub fn enter(self: &Arc<Self>) {
        lock(&self.state).thread = Some(current_thread());
        let _ = RUNNING.try_with(|scopes| {
            let mut scopes = scopes.borrow_mut();
            scopes.retain(|other| !Arc::ptr_eq(other, self) && other.runs_here());
            scopes.push(Arc::clone(self));
        });
    }

    /// For an async function that has returned `Pending`. Until it is entered again, the thread's
    /// new mocks go to the verified function around it. If there is none, this scope keeps taking
    /// them, since they are most likely made by its own tasks.
    pub fn suspend(self: &Arc<Self>) {
        let _ = RUNNING.try_with(|scopes| {
            let mut scopes = scopes.borrow_mut();
            if scopes.iter().any(|other| !Arc::ptr_eq(other, self) && other.runs_here()) {
                scopes.retain(|other| !Arc::ptr_eq(other, self));
            }
        });
    }

    fn runs_here(&self) -> bool {
        lock(&self.state).thread == Some(current_thread())
    }

    pub fn is_open(&self) -> bool {
        lock(&self.state).thread.is_some()
    }

    /// The outermost verified function on this thread, which is the test as a whole.
    pub fn of_this_test() -> Option<Arc<Self>> {
        RUNNING.try_with(|scopes| scopes.borrow().iter().find(|it| it.runs_here()).cloned()).ok()?
    }

    /// The innermost verified function on this thread, or else the one that [adopts](Adoption) mocks.
    pub fn for_new_mocks() -> Option<Arc<Self>> {
        let own =
            RUNNING.try_with(|scopes| scopes.borrow().iter().rfind(|it| it.runs_here()).cloned());
        let adopter = || ADOPTER.try_with(|scope| scope.borrow().clone()).ok()?;
        own.ok().flatten().or_else(|| adopter().filter(|scope| scope.is_open()))
    }

    pub(in crate::engine) fn alarm(&self) -> Arc<Alarm> {
        Arc::clone(&self.alarm)
    }

    pub(in crate::engine) fn add(&self, mock: &Arc<MockState>) {
        lock(&self.state).unreported.insert(mock.number, Arc::downgrade(mock));
    }

    fn awaits(&self, number: u64) -> bool {
        let state = lock(&self.state);
        state.thread.is_some() && state.unreported.contains_key(&number)
    }

    fn report(&self, number: u64, verdict: Verdict) {
        let mut state = lock(&self.state);
        state.unreported.remove(&number);
        state.verdict.merge(verdict);
        self.reported.notify_all();
    }

    /// Ends the scope. Returns all that it found, and the mocks that are still alive.
    pub fn close(&self, survivors: Survivors) -> (Verdict, Vec<Arc<MockState>>) {
        let alive: Vec<_> =
            lock(&self.state).unreported.values().filter_map(Weak::upgrade).collect();
        for mock in &alive {
            let mut verdict = mock.verify();
            match survivors {
                Survivors::BelongToTheTest => mock.mark_verified(),
                Survivors::MayBeShared => verdict.unmet.clear(),
            }
            self.report(mock.number, verdict);
        }
        let (mut patience, mut state) = (Patience::long(), lock(&self.state));
        while state.unreported.values().any(|mock| mock.strong_count() == 0) && !patience.is_spent()
        {
            state = patience.nap_on(&self.reported, state);
        }
        state.thread = None;
        (std::mem::take(&mut state.verdict), alive)
    }
}

/// While this lives, the mocks that this thread makes belong to a scope on another thread. That is
/// how a verified test covers a mock which one of its answers makes on a worker.
pub struct Adoption {
    /// `None` if there is no scope to adopt them. Otherwise, the adopter to go back to.
    previous: Option<Option<Arc<Scope>>>,
}

impl Adoption {
    pub fn by(scope: Option<&Arc<Scope>>) -> Self {
        let replace = |scope| ADOPTER.try_with(|adopter| adopter.replace(Some(scope))).ok();
        Self { previous: scope.cloned().and_then(replace) }
    }
}

impl Drop for Adoption {
    fn drop(&mut self) {
        if let Some(previous) = self.previous.take() {
            let _ = ADOPTER.try_with(|adopter| adopter.replace(previous));
        }
    }
}

impl MockState {
    /// Whether a `#[verified]` function that is still running will verify it.
    pub fn is_in_scope(&self) -> bool {
        self.scope.as_ref().is_some_and(|scope| scope.is_open())
    }

    pub fn belongs_to(&self, scope: &Arc<Scope>) -> bool {
        self.scope.as_ref().is_some_and(|own| Arc::ptr_eq(own, scope))
    }

    pub(in crate::engine) fn adopt_new_mocks(&self) -> Adoption {
        Adoption::by(self.scope.as_ref())
    }

    /// Verifies a context that is being dropped, and leaves it to the scope to raise what that finds.
    pub fn report_to_scope(&self) {
        if let Some(scope) = &self.scope {
            // The scope takes this entry for a mock that is being dropped, so its end waits for the
            // verdict.
            let number = unique_number();
            lock(&scope.state).unreported.insert(number, Weak::new());
            scope.report(number, self.verify());
        }
    }

    /// Removes a context that nobody can reach any more. A call that is already on its way to it
    /// finds no expectation. That fails only the calling thread, just as a slightly later call
    /// would.
    pub fn leave_scope(&self) {
        if let Some(scope) = &self.scope {
            scope.report(self.number, Verdict::default());
        }
    }
}

impl Drop for MockState {
    fn drop(&mut self) {
        if let Some(scope) = self.scope.as_ref().filter(|scope| scope.awaits(self.number)) {
            scope.report(self.number, self.verify());
        }
    }
}
