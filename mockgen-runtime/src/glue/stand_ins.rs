//! Types that generated code uses where a signature says `impl Trait`.

use std::fmt;
use std::future::Future;
use std::pin::Pin;
use std::task::{Context, Poll};

/// What is left of an erased type that has no bound fit for `dyn`.
pub trait Anything {}

impl<T: ?Sized> Anything for T {}

/// A boxed `impl AsRef<T>`. `Box` will not do, because it has an `AsRef` of its own.
pub struct ErasedRef<'a, T: ?Sized>(pub Box<dyn AsRef<T> + 'a>);

impl<T: ?Sized> AsRef<T> for ErasedRef<'_, T> {
    fn as_ref(&self) -> &T {
        (*self.0).as_ref()
    }
}

/// Hides a value's other `Into` impls.
pub fn only_into<T>(value: T) -> impl Into<T> {
    value
}

/// `Arc<dyn Error>` is an `Error`, which `Box<dyn Error>` is not.
pub fn into_arc<T: ?Sized>(boxed: Box<T>) -> std::sync::Arc<T> {
    boxed.into()
}

/// One `impl Trait` out of two: a test's answer, or what real code returned.
pub enum Either<A, B> {
    First(A),
    Second(B),
}

macro_rules! either {
    ($value:expr, $side:ident => $body:expr) => {
        match $value {
            Either::First($side) => $body,
            Either::Second($side) => $body,
        }
    };
}

impl<A: Future + Unpin, B: Future<Output = A::Output> + Unpin> Future for Either<A, B> {
    type Output = A::Output;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<A::Output> {
        either!(self.get_mut(), future => Pin::new(future).poll(cx))
    }
}

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Either<A, B> {
    type Item = A::Item;

    fn next(&mut self) -> Option<A::Item> {
        either!(self, items => items.next())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        either!(self, items => items.size_hint())
    }
}

impl<A: DoubleEndedIterator, B: DoubleEndedIterator<Item = A::Item>> DoubleEndedIterator
    for Either<A, B>
{
    fn next_back(&mut self) -> Option<A::Item> {
        either!(self, items => items.next_back())
    }
}

impl<A: ExactSizeIterator, B: ExactSizeIterator<Item = A::Item>> ExactSizeIterator
    for Either<A, B>
{
}

impl<A: fmt::Display, B: fmt::Display> fmt::Display for Either<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        either!(self, value => value.fmt(f))
    }
}

impl<A: fmt::Debug, B: fmt::Debug> fmt::Debug for Either<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        either!(self, value => value.fmt(f))
    }
}
