//! A place in a mock for the builder that `expect_*` returns a reference to.
//!
//! The builder's type depends on the method, but only in a `PhantomData`.

use super::key::RawKey;
use super::Key;
use std::mem::transmute;

/// A `T`, and the key of the method that it is about.
#[repr(C)]
pub struct Keyed<M, T> {
    pub key: Key<M>,
    pub value: T,
}

/// The place of a [`Keyed`] of any method.
#[repr(C)]
pub struct Unkeyed<T> {
    /// It means nothing until [`Self::keyed`].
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
        // SAFETY: both are `repr(C)`, a `Key` is `repr(transparent)`, and this key is `M`'s.
        unsafe { transmute(self) }
    }
}

/// Defines a struct around a [`Keyed`] whose other parameters are phantoms, and the casts that
/// give a reference to a `Keyed` that type.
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
                // SAFETY: `Self` is `repr(transparent)` over it.
                unsafe { std::mem::transmute(keyed) }
            }

            #[inline(always)]
            pub(crate) fn from_mut(keyed: &mut $crate::erased::Keyed<M, $T>) -> &mut Self {
                // SAFETY: likewise.
                unsafe { std::mem::transmute(keyed) }
            }
        }
    };
}
pub(crate) use keyed_wrapper;
