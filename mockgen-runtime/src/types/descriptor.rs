//! Descriptors: each names the type that a predicate sees for one argument, with its lifetimes left
//! open. `erased/per_argument.rs` says why.

use super::{At, Of};
use crate::erased::Open;
use std::marker::PhantomData;

/// A type in which no lifetime can hide.
pub struct Plain<T: ?Sized>(PhantomData<T>);

/// A type such as `Formatter`, which shows no lifetime but may hide one. `S` is
/// `fn(&()) -> *const T`, where elision gives any hidden lifetime a name.
pub struct Hiding<S>(PhantomData<S>);

/// A type that shows up to three lifetimes, and may hide another. `S` is a function of those three,
/// which returns the `S` of [`Hiding`].
pub struct Borrowing<S>(PhantomData<S>);

/// A recorded argument whose type may not be `'static`. It is copied only if the type's name shows
/// no lifetime.
pub struct Tested<D>(PhantomData<D>);

pub trait Pointer {
    type Target: ?Sized;
}

impl<T: ?Sized> Pointer for *const T {
    type Target = T;
}

impl<T: ?Sized> Open<'_, '_, '_, '_> for Plain<T> {
    type Type = T;
}

impl<'hidden, S: At<'hidden, Out: Pointer>> Open<'_, '_, '_, 'hidden> for Hiding<S> {
    type Type = <Of<'hidden, S> as Pointer>::Target;
}

/// What a function of three lifetimes returns for these.
pub trait AtThree<'a, 'b, 'c> {
    type Out;
}

impl<'a, 'b, 'c, F: FnOnce(&'a (), &'b (), &'c ()) -> T, T> AtThree<'a, 'b, 'c> for F {
    type Out = F::Output;
}

impl<'a, 'b, 'c, 'hidden, S> Open<'a, 'b, 'c, 'hidden> for Borrowing<S>
where
    S: AtThree<'a, 'b, 'c, Out: At<'hidden, Out: Pointer>>,
{
    type Type = <Of<'hidden, <S as AtThree<'a, 'b, 'c>>::Out> as Pointer>::Target;
}

impl<'a, 'b, 'c, 'd, D: Open<'a, 'b, 'c, 'd>> Open<'a, 'b, 'c, 'd> for Tested<D> {
    type Type = D::Type;
}
