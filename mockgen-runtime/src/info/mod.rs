//! What the runtime knows about a mock as plain data: the names of its methods, its options, and
//! what each method can fall back on.

mod context_count;
mod siblings;
mod table;
mod type_names;

pub use context_count::ContextCount;
pub use siblings::Siblings;
pub(crate) use table::DefaultKind;
pub use table::{
    Arranger, Erasable, Forwarding, History, InPlace, LentDefault, MethodInfo, MethodRef, MockInfo,
    Output, Param, ResultInfo,
};
pub use type_names::{short_type_name, turbofish};
