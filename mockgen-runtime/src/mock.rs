//! What every mock struct can do, whatever its methods are called.

use crate::control::Control;
use crate::engine::Mode;
use crate::handle::Handle;
use crate::methods::Methods;

/// Implemented by every generated mock struct.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a mock",
    note = "`#[automock]` on `Name` generates the mock `MockName`"
)]
pub trait Mock: Sized {
    #[doc(hidden)]
    fn __on(source: Source) -> Self;
    #[doc(hidden)]
    fn __handle(&self) -> &Handle;
    #[doc(hidden)]
    fn __handle_mut(&mut self) -> &mut Handle;
}

/// Where a mock's handle comes from.
#[allow(missing_docs)]
pub enum Source {
    New(Mode),
    Given(Handle),
}

impl Source {
    #[allow(missing_docs)]
    pub fn handle(self, methods: &'static Methods) -> Handle {
        match self {
            Self::New(mode) => Handle::new(methods, mode),
            Self::Given(handle) => handle,
        }
    }
}

/// A strict mock: a call that no expectation matches is a failure.
#[must_use]
pub fn new<M: Mock>() -> M {
    M::__on(Source::New(Mode::Strict))
}

/// A mock that runs the trait's provided body when no expectation matches.
#[must_use]
pub fn partial<M: Mock>() -> M {
    M::__on(Source::New(Mode::Partial))
}

/// A mock that runs the provided body, else returns a default, when no expectation matches.
#[must_use]
pub fn loose<M: Mock>() -> M {
    M::__on(Source::New(Mode::Loose))
}

/// A second handle on `mock`. It never verifies, and keeps answering after `mock` is dropped.
#[must_use]
pub fn share<M: Mock>(mock: &M) -> M {
    M::__on(Source::Given(mock.__handle().share()))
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
