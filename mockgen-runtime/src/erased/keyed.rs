//! Storage for the builder that `expect_*` returns a reference to.
//!
//! A mock has one slot for the builders of all its methods. A builder's type depends on the method,
//! but only in a `PhantomData`, so a reference to the slot can be cast to any of them.

use super::key::RawKey;
use super::Key;
use std::mem::transmute;

/// A `T`, and the key of the method that it is about.
#[repr(C)]
pub struct Keyed<M, T> {
    pub key: Key<M>,
    pub value: T,
}

/// A slot that has the layout of every [`Keyed`], whatever its method.
#[repr(C)]
pub struct Unkeyed<T> {
    /// A placeholder, until [`Self::keyed`] writes a real key.
    key: RawKey,
    pub value: T,
}

impl<T> Unkeyed<T> {
    pub fn new(value: T) -> Self {
        Self { key: Key::<()>::STATIC.raw, value }
    }

    #[inline(always)]
    pub fn keyed<M>(&mut self, key: Key<M>) -> &mut Keyed<M, T> {
        self.key = key.raw;
        // SAFETY: `Unkeyed` and `Keyed` are both `repr(C)`, with a key and then a `T`, and a `Key`
        // is `repr(transparent)` over a `RawKey`. So their layouts are equal. The key that was just
        // written came from a `Key<M>`, so the cast does not forge one.
        unsafe { transmute(self) }
    }
}

/// Defines a struct around a [`Keyed`], whose other type parameters take no space, and the casts
/// from a reference to a `Keyed` to a reference to that struct.
macro_rules! keyed_wrapper {
    ($(#[$doc:meta])* pub struct $Name:ident<M, N, Tier = $Default:ty>($T:ty);) => {
        $(#[$doc])*
        #[repr(transparent)]
        pub struct $Name<M, N, Tier = $Default>(
            $crate::erased::Keyed<M, $T>,
            $crate::erased::Invariance<(N, Tier)>,
        );

        #[allow(unsafe_code)]
        impl<M, N, Tier> $Name<M, N, Tier> {
            pub(crate) fn from_ref(keyed: &$crate::erased::Keyed<M, $T>) -> &Self {
                // SAFETY: `Self` is `repr(transparent)` over this `Keyed`, and has no invariant of
                // its own. The result has the argument's lifetime.
                unsafe { std::mem::transmute(keyed) }
            }

            #[inline(always)]
            pub(crate) fn from_mut(keyed: &mut $crate::erased::Keyed<M, $T>) -> &mut Self {
                // SAFETY: `Self` is `repr(transparent)` over this `Keyed`, and has no invariant of
                // its own. The result takes over the argument's exclusive borrow.
                unsafe { std::mem::transmute(keyed) }
            }
        }
    };
}
pub(crate) use keyed_wrapper;
