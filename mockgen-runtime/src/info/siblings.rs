//! A mock's link to the fixture that made it.

use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Weak};

/// The other mocks of a `Fixture::auto`, which a mock returns in place of new ones.
#[derive(Default)]
pub struct Siblings(Option<AssertUnwindSafe<Weak<dyn Any + Send + Sync>>>);

impl Siblings {
    /// It takes a `dyn Any` because this layer may not name the fixture's type.
    pub(crate) fn of(mocks: Weak<dyn Any + Send + Sync>) -> Self {
        Self(Some(AssertUnwindSafe(mocks)))
    }

    /// Returns `None` if there is no fixture, or if it has been dropped.
    pub(crate) fn get<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.0.as_ref()?.upgrade()?.downcast().ok()
    }
}

impl Clone for Siblings {
    fn clone(&self) -> Self {
        self.0.as_ref().map_or(Self(None), |mocks| Self::of(Weak::clone(mocks)))
    }
}
