//! A place in a mock for the builder that `expect_*` returns a reference to.
//!
//! The builder's type depends on the method, but only in a `PhantomData`.

use super::key::RawKey;
use super::Key;

/// A `T`, and the key of the method that it is about.
#[repr(C)]
pub struct Keyed<M, T> {
    pub key: Key<M>,
    pub value: T,
}

/// A [`Keyed`] of any method.
#[repr(C)]
struct Unkeyed<T> {
    key: RawKey,
    value: T,
}

pub struct KeyedSlot<T>(Option<Unkeyed<T>>);

impl<T> KeyedSlot<T> {
    pub const EMPTY: Self = Self(None);

    pub fn put<M>(&mut self, keyed: Keyed<M, T>) -> &mut Keyed<M, T> {
        let stored = self.0.insert(Unkeyed { key: keyed.key.raw, value: keyed.value });
        // SAFETY: both are `repr(C)`, a `Key` is `repr(transparent)`, and this key is `M`'s.
        unsafe { &mut *(stored as *mut Unkeyed<T> as *mut Keyed<M, T>) }
    }

    pub fn value(&self) -> Option<&T> {
        self.0.as_ref().map(|stored| &stored.value)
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
                unsafe { &*(keyed as *const $crate::erased::Keyed<M, $T> as *const Self) }
            }

            pub(crate) fn from_mut(keyed: &mut $crate::erased::Keyed<M, $T>) -> &mut Self {
                // SAFETY: likewise.
                unsafe { &mut *(keyed as *mut $crate::erased::Keyed<M, $T> as *mut Self) }
            }
        }
    };
}
pub(crate) use keyed_wrapper;
