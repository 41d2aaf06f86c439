//! The rules by which a value that a test gives becomes the type that its place in a result needs.

use crate::engine::{lock, Misuse};
use crate::types::{for_each_boxed_future, polling, OnlyErr, WholeResult};
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::Poll;

/// A value that can make a `T` for each call. `Rule` is inferred, so at most one may apply.
pub trait Becomes<T, Place, Rule> {
    /// What the mock keeps. Each call gets a clone.
    type Stored: Clone + 'static;

    fn stored(self) -> Result<Self::Stored, Misuse>;
    fn make(stored: Self::Stored) -> T;
}

/// The rule by which a value is cloned, and converted with `Into`.
pub struct ByInto;

impl<V: Clone + Into<T> + 'static, T, Place> Becomes<T, Place, ByInto> for V {
    type Stored = V;

    fn stored(self) -> Result<V, Misuse> {
        Ok(self)
    }

    fn make(stored: V) -> T {
        stored.into()
    }
}

/// The rule for an integer literal. Where several types would do, Rust makes the literal an `i32`,
/// so this converts from that and checks the range.
pub struct ByRange;

macro_rules! by_range {
    ($($integer:ty),*) => {$(
        impl<Place> Becomes<$integer, Place, ByRange> for i32 {
            type Stored = $integer;

            fn stored(self) -> Result<$integer, Misuse> {
                self.try_into().or(Err(Misuse::OutOfRange(self, stringify!($integer))))
            }

            fn make(stored: $integer) -> $integer {
                stored
            }
        }
    )*};
}
// The integer types that are not listed need no rule. Either `Into` converts an `i32` to them, or
// no other integer converts to them, so Rust infers the literal's type.
by_range!(i16, isize, u16, u32, u64, u128, usize);

/// The rule for a closure that makes an error, since many errors are not `Clone`.
pub struct ByCall;

impl<F: FnMut() -> Made + 'static, Made: Into<E>, E> Becomes<E, OnlyErr, ByCall> for F {
    type Stored = Arc<Mutex<F>>;

    fn stored(self) -> Result<Self::Stored, Misuse> {
        Ok(Arc::new(Mutex::new(self)))
    }

    fn make(stored: Self::Stored) -> E {
        lock(&stored)().into()
    }
}

/// The rule for a value that is the output of a future, or goes in `Poll::Ready`.
pub struct Ready<Rule>(PhantomData<Rule>);

/// The place inside a future. It is a separate place so that the search for a rule goes only one
/// future deep.
pub struct OutputOfFuture;

macro_rules! ready_future {
    ([$($auto:tt)*] [$($bound:tt)*]) => {
        impl<V, T: 'static, Rule: 'static> Becomes<Pin<Box<dyn Future<Output = T> $($auto)*>>, WholeResult, Ready<Rule>> for V
        where
            V: Becomes<T, OutputOfFuture, Rule, Stored: Sized $($bound)*> + 'static,
        {
            type Stored = V::Stored;

            fn stored(self) -> Result<V::Stored, Misuse> {
                V::stored(self)
            }

            fn make(stored: V::Stored) -> Pin<Box<dyn Future<Output = T> $($auto)*>> {
                Box::pin(polling(move |_| Poll::Ready(V::make(stored.clone()))))
            }
        }
    };
}
for_each_boxed_future!(ready_future);

/// This rule is only for a borrowed value, such as `"text"` for a `Poll<String>`. std already
/// converts a `T` into `Poll::Ready`, so a rule for every value would be ambiguous.
impl<V: ToOwned<Owned = T> + ?Sized, T> Becomes<Poll<T>, WholeResult, Ready<ByInto>>
    for &'static V
{
    type Stored = Self;

    fn stored(self) -> Result<Self, Misuse> {
        Ok(self)
    }

    fn make(stored: Self) -> Poll<T> {
        Poll::Ready(stored.to_owned())
    }
}
