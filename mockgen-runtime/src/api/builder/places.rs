//! The places in a result where a value can go: all of it, its `Ok` or its `Err`.

use crate::types::{for_each_boxed_future, polling, OnlyErr, OnlyOk, WholeResult};
use std::future::Future;
use std::pin::Pin;
use std::task::Poll;

/// A result that has this place, perhaps inside a future or a `Poll`.
///
/// The value is converted only when the result needs it. So a future holds the value as it was
/// stored, and is `Send` even if its output is not.
pub trait HasPlace<Place, Stored = ()> {
    type Part;

    fn around(stored: Stored, make: fn(Stored) -> Self::Part) -> Self;
}

impl<T, Stored> HasPlace<WholeResult, Stored> for T {
    type Part = T;

    fn around(stored: Stored, make: fn(Stored) -> T) -> T {
        make(stored)
    }
}

impl<T, E, Stored> HasPlace<OnlyOk, Stored> for Result<T, E> {
    type Part = T;

    fn around(stored: Stored, make: fn(Stored) -> T) -> Self {
        Ok(make(stored))
    }
}

impl<T, E, Stored> HasPlace<OnlyErr, Stored> for Result<T, E> {
    type Part = E;

    fn around(stored: Stored, make: fn(Stored) -> E) -> Self {
        Err(make(stored))
    }
}

/// `Ok` or `Err`. They are looked for inside a future or a `Poll`.
pub trait Inner {}

impl Inner for OnlyOk {}
impl Inner for OnlyErr {}

impl<Place: Inner, T: HasPlace<Place, Stored>, Stored> HasPlace<Place, Stored> for Poll<T> {
    type Part = T::Part;

    fn around(stored: Stored, make: fn(Stored) -> T::Part) -> Self {
        Poll::Ready(T::around(stored, make))
    }
}

macro_rules! inside_future {
    ([$($auto:tt)*] [$($bound:tt)*]) => {
        impl<Place: Inner + 'static, T, Stored: Clone + 'static $($bound)*> HasPlace<Place, Stored>
            for Pin<Box<dyn Future<Output = T> $($auto)*>>
        where
            T: HasPlace<Place, Stored> + 'static,
        {
            type Part = T::Part;

            fn around(stored: Stored, make: fn(Stored) -> T::Part) -> Self {
                Box::pin(polling(move |_| Poll::Ready(T::around(stored.clone(), make))))
            }
        }
    };
}
for_each_boxed_future!(inside_future);
