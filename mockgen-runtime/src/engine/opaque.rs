//! Keeping the engine's types out of a user's debug information.

use std::borrow::Borrow;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A `T` behind a trait object. Each codegen unit of a user's crate describes, for the debugger,
/// every type that it can reach from a mock; and it cannot reach past this. A struct would not do,
/// since its type arguments are described too.
pub(super) type Opaque<T> = Box<dyn Borrow<T> + Send + Sync + RefUnwindSafe + UnwindSafe>;
