//! Finding a trait's provided bodies from a mock in another module or crate.
//!
//! The bodies are methods of a unit struct beside the trait. A mock that extends the trait has no
//! path to that struct, only the trait's number, so it has rustc infer the struct from the number.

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

/// `impl Bounds` that may borrow from every argument, as it may in a trait. Outside a trait that
/// takes edition 2024, which these tokens have whatever the user's edition is.
#[doc(hidden)]
#[macro_export]
macro_rules! __capturing {
    ($($bounds:tt)*) => { impl $($bounds)* + };
}
