//! What every mock struct can do, whatever its methods are called.

use crate::control::Control;
use crate::engine::Mode;
use crate::handle::Handle;
use crate::info::MethodInfo;

/// Implemented by every generated mock struct.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a mock",
    note = "`#[automock]` on `Name` generates the mock `MockName`"
)]
pub trait Mock: Sized {
    #[doc(hidden)]
    const __METHODS: &'static [MethodInfo];

    #[doc(hidden)]
    fn __from_handle(handle: Handle) -> Self;
    #[doc(hidden)]
    fn __handle(&self) -> &Handle;
    #[doc(hidden)]
    fn __handle_mut(&mut self) -> &mut Handle;
}

/// A strict mock: a call that no expectation matches is a failure.
#[must_use]
pub fn new<M: Mock>() -> M {
    M::__from_handle(Handle::new(M::__METHODS, Mode::Strict))
}

/// A mock that runs the trait's provided body when no expectation matches.
#[must_use]
pub fn partial<M: Mock>() -> M {
    M::__from_handle(Handle::new(M::__METHODS, Mode::Partial))
}

/// A mock that runs the provided body, else returns a default, when no expectation matches.
#[must_use]
pub fn loose<M: Mock>() -> M {
    M::__from_handle(Handle::new(M::__METHODS, Mode::Loose))
}

/// A second handle on `mock`. It never verifies, and keeps answering after `mock` is dropped.
#[must_use]
pub fn share<M: Mock>(mock: &M) -> M {
    M::__from_handle(mock.__handle().share())
}

/// Verifies, resets and questions `mock` as a whole.
pub fn control<M: Mock>(mock: &M) -> Control<'_> {
    mock.__handle().control()
}

/// Verifies `mock`, and then drops its expectations.
#[track_caller]
pub fn checkpoint<M: Mock>(mock: &mut M) {
    mock.__handle_mut().checkpoint();
}
