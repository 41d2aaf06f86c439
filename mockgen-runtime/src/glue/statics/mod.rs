//! Which context answers a static call.

mod in_place;
mod registry;
mod turn;

pub use in_place::intercept;
pub(super) use registry::{retire, Binding};

use super::Handle;
use crate::api::{checkpoint_state, Ending};
use crate::engine::{lock, MockState, Mode, NoContext, Scope};
use crate::erased::current_thread;
use crate::info::{MethodRef, MockInfo};
use registry::{Claim, REGISTRY};
use std::cell::RefCell;
use std::panic::Location;
use std::sync::Arc;

thread_local! {
    /// Where this thread's last dropped context of each method was created.
    static DROPPED: RefCell<Vec<(MethodRef, &'static Location<'static>)>> =
        const { RefCell::new(Vec::new()) };
}

pub(super) fn own_mock(method: MethodRef) -> Option<Arc<MockState>> {
    let thread = current_thread();
    let is_own = |claim: &&Claim| claim.thread == thread && claim.method == method;
    lock(&REGISTRY).claims.iter().rfind(is_own).map(|claim| Arc::clone(&claim.mock))
}

pub(super) fn is_claimed(mock: &Arc<MockState>) -> bool {
    lock(&REGISTRY).claims.iter().any(|claim| Arc::ptr_eq(&claim.mock, mock))
}

pub(super) fn note_dropped(method: MethodRef, created_at: &'static Location<'static>) {
    let _ = DROPPED.try_with(|dropped| {
        let mut dropped = dropped.borrow_mut();
        dropped.retain(|(other, _)| *other != method);
        dropped.push((method, created_at));
    });
}

/// For a thread with no context of its own: the one that serves all threads, or else the only live
/// one.
fn borrowed_mock(method: MethodRef) -> Result<Arc<MockState>, NoContext> {
    let is_verified = Scope::of_this_test().is_some();
    let registry = lock(&REGISTRY);
    let all = || registry.claims.iter().filter(|claim| claim.method == method);
    if is_verified && all().next().is_some() {
        return Err(absence(method, NoContext::NotOwn));
    } else if let Some(for_all) = all().rfind(|claim| claim.opened_by.is_some()) {
        return Ok(Arc::clone(&for_all.mock));
    }
    let live = || {
        all().filter(|claim| !claim.has_outlived_thread && !registry.turn.has_not_come_for(claim))
    };
    // A context that a finished thread has leaked is used only if there is no other. It never makes
    // the choice ambiguous.
    match live().next().or_else(|| all().rfind(|claim| claim.has_outlived_thread)) {
        None => Err(absence(method, NoContext::Never)),
        Some(only) if live().all(|other| Arc::ptr_eq(&other.mock, &only.mock)) => {
            Ok(Arc::clone(&only.mock))
        }
        Some(_) => Err(NoContext::Several(live().map(|claim| claim.created_at).collect())),
    }
}

/// Why there is no context. If this thread has dropped one, that is more likely the mistake than
/// `otherwise`.
fn absence(method: MethodRef, otherwise: NoContext) -> NoContext {
    let find = |dropped: &RefCell<Vec<(MethodRef, _)>>| {
        dropped.borrow().iter().find(|(other, _)| *other == method).map(|(_, at)| *at)
    };
    DROPPED.try_with(find).ok().flatten().map_or(otherwise, NoContext::Dropped)
}

impl Handle<()> {
    /// The handle for a static call. If there is no context, it is on an empty mock, which fails
    /// the call and says why.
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
