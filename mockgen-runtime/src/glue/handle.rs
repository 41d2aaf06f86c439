//! The field through which a generated mock reaches its state.

use super::call::{Call, DefaultMaker};
use super::Copied;
use crate::api::{checkpoint_state, Control, Ending, Expectation, NewMock, Received};
use crate::engine::{
    Action, Argument, Arrangement, HandleId, IncomingCall, MockState, Rescue, Verdict, Wrapped,
};
use crate::erased::{
    current_thread, CallKey, Called, Identity, InstanceOf, Key, Keys, Owner, StaticIdentity,
    Unkeyed, Views,
};
use crate::info::{MockInfo, ResultInfo};
use crate::loans::Loans;
use crate::report::{self, raise, Occasion};
use std::cell::Cell;
use std::panic::Location;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Arc;
use std::thread::ThreadId;

/// A destructor that loops while its thread unwinds would otherwise fill the screen.
const MOST_PRINTED: usize = 5;

/// One handle on a mock of type `O`.
pub struct Handle<O> {
    /// Generated code names this field, since rustc takes longer to find its methods through
    /// `Deref`.
    pub untyped: Untyped,
    owner: Owner<O>,
}

/// The part of a handle that does not depend on `O`. So it is compiled once, and its `Drop` puts no
/// demands on the lifetimes in `O`.
pub struct Untyped {
    pub(super) loans: Loans,
    /// The expectation that the last `expect_*` returned a builder for.
    builder: Option<Unkeyed<Arrangement>>,
    /// A builder, or a reference lent through `&mut self`, may still be in use.
    is_borrowed: AtomicBool,
    mock: Arc<MockState>,
    id: HandleId,
    ownership: Ownership,
}

#[derive(Clone, Copy)]
enum Ownership {
    /// The handle that a constructor returned, and the thread that did so.
    Original(ThreadId),
    Clone,
    /// It never verifies.
    Share,
}

impl<O> Handle<O> {
    #[inline(always)]
    pub fn new(info: &'static MockInfo, how: NewMock<'_>) -> Self {
        Self { owner: Owner::unique(), untyped: Untyped::new(info, how, None) }
    }

    pub(super) fn around(info: &'static MockInfo, wrapped: Wrapped) -> Self {
        Self {
            untyped: Untyped::new(info, NewMock::PARTIAL, Some(wrapped)),
            owner: Owner::unique(),
        }
    }

    pub fn share(&self) -> Self {
        Self { untyped: self.untyped.another(Ownership::Share), owner: self.owner.clone() }
    }

    #[track_caller]
    #[inline(always)]
    pub fn expect<M: Keys<O>, N>(&mut self, method: usize) -> &mut Expectation<M, N> {
        Expectation::from_mut(self.untyped.arrange(method, M::IDENTITY).keyed(self.owner.key()))
    }

    pub fn received<M: Keys<O>, N>(&self, method: usize) -> Received<'_, M, N> {
        self.untyped.end_borrow();
        Received::new(&self.untyped.mock, method, M::IDENTITY)
    }

    /// For [`Untyped::call`].
    #[inline(always)]
    pub fn key<M: Keys<O> + Called>(&self) -> M::CallKey {
        M::call_key(self.owner.key())
    }
}

impl Handle<()> {
    /// As [`Self::key`], for a static method.
    pub fn key_of_static<M: Keys<()> + Called>() -> M::CallKey {
        M::call_key(Owner::NONE.key())
    }

    /// For one call of a static method.
    pub(super) fn on_context(mock: Arc<MockState>) -> Self {
        Self { untyped: Untyped::on(mock, Ownership::Share), owner: Owner::NONE }
    }
}

impl<O> std::ops::Deref for Handle<O> {
    type Target = Untyped;

    fn deref(&self) -> &Untyped {
        &self.untyped
    }
}

impl<O> std::ops::DerefMut for Handle<O> {
    fn deref_mut(&mut self) -> &mut Untyped {
        &mut self.untyped
    }
}

impl<O> Clone for Handle<O> {
    fn clone(&self) -> Self {
        let ownership = if let Ownership::Share = self.untyped.ownership {
            Ownership::Share
        } else {
            Ownership::Clone
        };
        Self { untyped: self.untyped.another(ownership), owner: self.owner.clone() }
    }
}

impl Untyped {
    fn new(info: &'static MockInfo, how: NewMock<'_>, wrapped: Option<Wrapped>) -> Self {
        let mut mock = MockState::new(info, how.mode);
        (mock.siblings, mock.wrapped) = (how.siblings.cloned().unwrap_or_default(), wrapped);
        Self::on(mock.start(), Ownership::Original(current_thread()))
    }

    fn on(mock: Arc<MockState>, ownership: Ownership) -> Self {
        let (loans, is_borrowed) = (Loans::default(), AtomicBool::new(false));
        Self { loans, builder: None, is_borrowed, mock, id: HandleId::unique(), ownership }
    }

    fn another(&self, ownership: Ownership) -> Self {
        self.end_borrow();
        self.mock.handles_given.fetch_add(1, Ordering::Relaxed);
        if let Ownership::Clone = ownership {
            self.mock.owners.fetch_add(1, Ordering::Relaxed);
        }
        Self::on(Arc::clone(&self.mock), ownership)
    }

    /// As [`Handle::expect`], for a marker that is `'static`. rustc checks this bound much faster.
    #[track_caller]
    #[inline(always)]
    pub fn expect_plain<M: 'static, N>(&mut self, method: usize) -> &mut Expectation<M, N> {
        Expectation::from_mut(self.arrange(method, StaticIdentity::<M>::OF).keyed(Key::STATIC))
    }

    /// Chooses who answers a call, and fails if nobody can. `views` has a reference to each
    /// argument, and `copies` is for a mock that records.
    ///
    /// All methods with one signature share this code. To keep it small, the parameters are `Copy`,
    /// which needs no code for unwinding, and `arguments` is an array, which callers need not
    /// coerce to a slice.
    #[track_caller]
    pub fn call<Arguments, Viewed, Link, Form, V, D: Copy, const N: usize>(
        &self,
        key: CallKey<Arguments, Viewed, Link, Form>,
        method: usize,
        views: V,
        arguments: [Argument<'_>; N],
        copies: Option<&mut [Copied]>,
        default: DefaultMaker<D>,
    ) -> Call<Arguments, Viewed, Link, Form, D>
    where
        V: InstanceOf<Viewed> + Copy,
    {
        let action =
            self.decide(method, &Views::new(key, &views), &arguments, copies, default.info);
        Call { key, action, default: default.make }
    }

    /// Equal for all handles on one mock.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.mock).addr()
    }

    pub fn control(&self) -> Control<'_> {
        self.end_borrow();
        Control::new(&self.mock)
    }

    #[track_caller]
    pub fn checkpoint(&mut self) {
        // A lent value may be a mock itself. These are dropped last, so that if this checkpoint
        // fails, they are dropped during its panic and add no failure of their own.
        let _lent = std::mem::take(&mut self.loans);
        checkpoint_state(&self.mock, Ending::Checkpoint);
    }

    /// `&mut self` proves that nothing lent through this handle is still in use.
    pub fn end_loans(&mut self) {
        self.loans.end_all();
    }

    pub(super) fn note_borrow(&mut self) {
        *self.is_borrowed.get_mut() = true;
    }

    /// Ends the last builder's set-up, and the loan of the last `&mut self` method. Each borrowed
    /// the handle mutably, so any other use of the handle proves that it is gone.
    fn end_borrow(&self) {
        if self.is_borrowed.load(Ordering::Acquire) {
            self.builder.iter().for_each(|builder| builder.value.finish());
            self.loans.end_those_through_mut();
            self.is_borrowed.store(false, Ordering::Release);
        }
    }

    /// Fails a call that the mock has no way to answer.
    #[track_caller]
    pub fn fail<R>(&self, report: &str) -> R {
        self.mock.remember(report);
        raise(report.to_owned())
    }

    #[track_caller]
    fn arrange(&mut self, method: usize, identity: &'static Identity) -> &mut Unkeyed<Arrangement> {
        self.end_loans();
        self.note_borrow();
        let queue = self.mock.queue_id(method, identity);
        self.builder.insert(Unkeyed::new(Arrangement::new(Arc::clone(&self.mock), queue, self.id)))
    }

    #[track_caller]
    fn decide(
        &self,
        method: usize,
        views: &Views<'_>,
        arguments: &[Argument<'_>],
        copies: Option<&mut [Copied]>,
        result: &'static ResultInfo,
    ) -> Action {
        self.end_borrow();
        let (mock, site) = (&*self.mock, Location::caller());
        let call = IncomingCall {
            mock,
            handle: self.id,
            thread: current_thread(),
            queue: mock.queue_id(method, views.identity()),
            arguments,
            views,
            copies: Cell::new(copies),
            result,
            site,
            wait: Cell::new(None),
        };
        let failure = match call.decide() {
            Ok(action) => return action,
            Err(failure) => failure,
        };
        let report = report::failed_call(&failure);
        call.fail(&report, report::summary(&failure));
        match call.rescue() {
            Rescue::None => raise(report),
            Rescue::Exhausted => raise(report::endless_unwinding(report)),
            Rescue::Default { action, earlier_defaults } => {
                if earlier_defaults < MOST_PRINTED {
                    report::print(&report);
                }
                action
            }
        }
    }
}

impl Drop for Untyped {
    fn drop(&mut self) {
        if let Ownership::Share = self.ownership {
            return;
        }
        let is_last = self.mock.owners.fetch_sub(1, Ordering::AcqRel) == 1;
        if std::thread::panicking() || self.mock.is_in_scope() {
            return;
        }
        let verdict = match self.ownership {
            _ if is_last => self.mock.verify(),
            Ownership::Original(home) if home == current_thread() => {
                Verdict { failures: self.mock.take_failures(), unmet: Vec::new() }
            }
            // This is another thread, where the panic may be lost. So the failures stay for the
            // last clone to raise too.
            Ownership::Original(_) => {
                Verdict { failures: self.mock.copy_failures(), unmet: Vec::new() }
            }
            _ => return,
        };
        if let Err(report) = report::verdict(&verdict.for_a_drop(), Occasion::Dropped) {
            (self.mock.info.raise)(report);
        }
    }
}
