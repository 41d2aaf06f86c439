//! Finding a trait's provided bodies from a mock in another module or crate.
//!
//! The bodies are methods of a unit struct beside the trait. A mock that extends the trait has no
//! path to that struct. It knows only the trait's number, so it lets rustc infer the struct from
//! that.

/// The trait with this number.
pub struct TraitId<const NUMBER: u64>;

/// Implemented for a [`TraitId`] exactly once, by the `#[automock]` on its trait.
pub trait HasBodies<Bodies: 'static> {
    const BODIES: &'static Bodies;
}

pub fn bodies_of<const NUMBER: u64, Bodies>() -> &'static Bodies
where
    TraitId<NUMBER>: HasBodies<Bodies>,
{
    TraitId::BODIES
}

/// Writes an `impl Bounds` that may borrow from every argument, as one in a trait may. Outside a
/// trait, only edition 2024 allows that. These tokens are of that edition, whatever the user's is.
#[doc(hidden)]
#[macro_export]
macro_rules! __capturing {
    ($($bounds:tt)*) => { impl $($bounds)* + };
}
