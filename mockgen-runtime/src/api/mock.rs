//! What every mock struct can do, whatever its methods are called.

use super::Control;
use crate::engine::Mode;
use crate::info::Siblings;

/// Implemented by every generated mock struct.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a mock",
    note = "`#[automock]` on `Name` generates the mock `MockName`"
)]
pub trait Mock: Generated + Send {}

#[diagnostic::do_not_recommend]
impl<M: Generated + Send> Mock for M {}

/// [`Mock`] without its `Send` bound. The constructors use this, since rustc is slow to prove
/// `Send` for each.
#[doc(hidden)]
pub trait Generated: Sized {
    fn __new(how: NewMock<'_>) -> Self;
    fn __share(&self) -> Self;
    fn __control(&self) -> Control<'_>;
    #[track_caller]
    fn __checkpoint(&mut self);
    fn __makers() -> &'static [super::Makers]
    where
        Self: 'static,
    {
        &[]
    }
}

/// Each method implements this for `()`, so that its types do not count as dead code. See
/// `emit/liveness.rs` in the macro.
#[doc(hidden)]
pub trait InUse<Marker> {}

/// How a mock is to be made.
#[derive(Clone, Copy)]
pub struct NewMock<'a> {
    pub(crate) mode: Mode,
    pub(crate) siblings: Option<&'a Siblings>,
}

#[allow(missing_docs)]
impl NewMock<'static> {
    pub const STRICT: Self = Self { mode: Mode::Strict, siblings: None };
    pub const PARTIAL: Self = Self { mode: Mode::Partial, siblings: None };
    pub const LOOSE: Self = Self { mode: Mode::Loose, siblings: None };
}

/// A strict mock: a call that no expectation matches is a failure.
#[must_use]
pub fn new<M: Mock>() -> M {
    M::__new(NewMock::STRICT)
}

/// A mock that runs the trait's provided body when no expectation matches.
#[must_use]
pub fn partial<M: Mock>() -> M {
    M::__new(NewMock::PARTIAL)
}

/// A mock that runs the provided body, else returns a default, when no expectation matches.
#[must_use]
pub fn loose<M: Mock>() -> M {
    M::__new(NewMock::LOOSE)
}

/// A second handle on `mock`. It never verifies, and keeps answering after `mock` is dropped.
#[must_use]
pub fn share<M: Mock>(mock: &M) -> M {
    mock.__share()
}

/// Returns the [`Control`] of `mock`.
pub fn control<M: Mock>(mock: &M) -> Control<'_> {
    mock.__control()
}

/// Verifies `mock`, and then drops its expectations.
#[track_caller]
pub fn checkpoint<M: Mock>(mock: &mut M) {
    mock.__checkpoint();
}
