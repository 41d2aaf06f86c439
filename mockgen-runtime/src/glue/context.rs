//! The handle on a static method's expectations.

use super::statics::{self, Binding};
use crate::api::{checkpoint_state, Control, Ending, Expectation, Received};
use crate::engine::{Arrangement, HandleId, MockState, Mode};
use crate::erased::{Keyed, Keys, Owner};
use crate::info::MethodRef;
use std::fmt;
use std::marker::PhantomData;
use std::panic::Location;
use std::sync::Arc;

/// Holds the expectations of one static method or module function, and verifies them when dropped.
///
/// `<method>_context()` returns a generated type that has `expect()` and dereferences to this.
/// A call is answered by the calling thread's context. A thread that has none uses the one that is
/// [`for_all_threads`](Self::for_all_threads), else the only live one; if several are alive,
/// [`enter`](Self::enter) says which. The thread of a `#[verified]` test uses no other thread's
/// context. A `#[mockable]` function never falls back on the only live one: it runs its body.
///
/// ```
/// # #[mockgen::automock] trait Clock { fn now() -> u64; }
/// let context = MockClock::now_context();
/// context.expect().return_const(1200u64);
/// assert_eq!(MockClock::now(), 1200);
/// ```
pub struct Context {
    method: MethodRef,
    mock: Arc<MockState>,
    /// `None` only while it is dropped.
    binding: Option<Binding>,
    created_at: &'static Location<'static>,
}

impl Context {
    /// If this thread has a context for the method already, the new one shares its expectations, as
    /// in mockall.
    #[doc(hidden)]
    #[track_caller]
    pub fn __new(method: MethodRef) -> Self {
        let made = || MockState::new(method.mock, Mode::Strict).start();
        let (mock, created_at) =
            (statics::own_mock(method).unwrap_or_else(made), Location::caller());
        Self { method, binding: Some(Binding::new(method, &mock, created_at)), mock, created_at }
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn __expect<M: Keys<()>, N>(&self) -> Expectation<M, N> {
        let key = Owner::NONE.key::<M>();
        let queue = self.mock.queue_id(self.method.index, M::IDENTITY);
        let value = Arrangement::new(Arc::clone(&self.mock), queue, HandleId::unique());
        Expectation::new(Keyed { key, value })
    }

    #[doc(hidden)]
    pub fn __received<M: Keys<()>, N>(&self) -> Received<'_, M, N> {
        Received::new(&self.mock, self.method.index, M::IDENTITY)
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn __serve_all_threads(&self) {
        if let Some(binding) = &self.binding {
            binding.serve_all_threads(self.method);
        }
    }

    /// Returns the context, which now also serves every thread that has none of its own, such as
    /// the workers of an async runtime.
    ///
    /// Tests that ask for this take turns: it waits until no other thread has such a context, of
    /// any method. So call it on the test's own thread. The wait fails if one thread keeps its
    /// turn for a minute.
    ///
    /// ```
    /// # #[mockgen::automock] trait Clock { fn now() -> u64; }
    /// let context = MockClock::now_context().for_all_threads();
    /// context.expect().return_const(1200u64);
    /// assert_eq!(std::thread::spawn(MockClock::now).join().unwrap(), 1200);
    /// ```
    #[must_use = "a context that is not kept in a variable is dropped at once"]
    #[track_caller]
    pub fn for_all_threads(self) -> Self {
        self.__serve_all_threads();
        self
    }

    /// Verifies the expectations, and then drops them.
    #[track_caller]
    pub fn checkpoint(&self) {
        checkpoint_state(&self.mock, Ending::Checkpoint);
    }

    /// Returns the [`Control`], which verifies this context, resets it, or lists its calls.
    pub fn control(&self) -> Control<'_> {
        Control::new(&self.mock)
    }

    /// Makes this context answer the calling thread until the guard is dropped.
    pub fn enter(&self) -> Entered<'_> {
        let _binding = Binding::new(self.method, &self.mock, self.created_at);
        Entered { _binding, context: PhantomData }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.binding = None;
        let is_last = !statics::is_claimed(&self.mock);
        if is_last {
            statics::note_dropped(self.method, self.created_at);
        }
        if self.mock.is_in_scope() {
            self.mock.report_to_scope();
            if is_last {
                self.mock.leave_scope();
            }
            return drop(self.mock.remove_expectations());
        }
        checkpoint_state(&self.mock, Ending::ContextDropped);
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Context").field(&self.method.path()).finish()
    }
}

/// While this lives, a [`Context`] answers the thread that called [`Context::enter`].
#[derive(Debug)]
#[must_use = "the context is lent only while this guard lives: write `let _entered = context.enter();`"]
pub struct Entered<'a> {
    _binding: Binding,
    context: PhantomData<&'a Context>,
}
