//! Keeping the engine's types out of a user's debug information.

use std::borrow::Borrow;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A `T` behind a trait object. Each codegen unit of a user's crate describes, for the debugger,
/// every type that it can reach from a mock; and it cannot reach past this.
pub(super) struct Opaque<T>(Box<dyn Borrow<T> + Send + Sync + RefUnwindSafe + UnwindSafe>);

impl<T: Send + Sync + RefUnwindSafe + UnwindSafe + 'static> Opaque<T> {
    pub fn new(value: T) -> Self {
        Self(Box::new(value))
    }
}

impl<T> Deref for Opaque<T> {
    type Target = T;

    fn deref(&self) -> &T {
        (*self.0).borrow()
    }
}
