//! How what a test supplies becomes what the method returns.

use super::{Cloned, Fits, InOk, InResult, Shape};
use crate::erased::Loans;
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;

/// Closures and values give the return type itself.
pub struct Owned;
/// A reference into the mock: closures and values give the owned form.
pub struct Lent<S>(PhantomData<S>);
/// References inside another type: closures give the return type, values the owned form.
pub struct Nested<S, Spelling>(PhantomData<(S, Spelling)>);
/// As [`Nested`], but mockall takes this spelling, so only `return_var` is given the owned form.
pub struct Named<S, Spelling>(PhantomData<(S, Spelling)>);
/// The call's lifetimes cannot be shortened from `'static`, so only a closure can answer.
pub struct Invariant;

pub trait Replies<Out> {
    type Reply;
    /// `Reply` is `Out`, and `reply` does nothing. `erased` relies on this.
    const IS_OUT: bool = false;

    fn reply(reply: Self::Reply, loans: &Loans) -> Out;
}

#[diagnostic::on_unimplemented(
    message = "a stored value cannot answer a method that returns `{Out}`",
    label = "the result must be made for each call's own lifetime",
    note = "answer with a closure: `returning` or `return_once`"
)]
pub trait Values<Out> {
    type Value;

    fn value(value: Self::Value, loans: &Loans) -> Out;
}

#[diagnostic::on_unimplemented(
    message = "`{Out}` does not borrow from the mock, so there is no variable to lend",
    note = "use `return_const` or `returning`"
)]
pub trait Keeps<Out> {
    type Shape: Shape<Out, Owned = Self::Owned>;
    type Owned: 'static;
}

macro_rules! as_given {
    (replies: $($form:ident $(<$($S:ident),*>)?),*) => {$(
        impl<$($($S,)*)? Out> Replies<Out> for $form$(<$($S),*>)? {
            type Reply = Out;
            const IS_OUT: bool = true;

            fn reply(reply: Out, _: &Loans) -> Out {
                reply
            }
        }
    )*};
    (values: $($form:ident $(<$($S:ident),*>)?),*) => {$(
        impl<$($($S,)*)? Out> Values<Out> for $form$(<$($S),*>)? {
            type Value = Out;

            fn value(value: Out, _: &Loans) -> Out {
                value
            }
        }
    )*};
}
as_given!(replies: Owned, Nested<S, P>, Named<S, P>, Invariant);
as_given!(values: Owned, Named<S, P>);

macro_rules! as_lent {
    ($Trait:ident $Given:ident $give:ident: $($form:ident<S $(, $P:ident)?>),*) => {$(
        impl<S: Shape<Out> $(+ Fits<$P>, $P)?, Out> $Trait<Out> for $form<S $(, $P)?> {
            type $Given = S::Owned;

            fn $give(given: S::Owned, loans: &Loans) -> Out {
                loans.lend_fresh::<S, Out>(given)
            }
        }
    )*};
}
as_lent!(Replies Reply reply: Lent<S>);
as_lent!(Values Value value: Lent<S>, Nested<S, P>);

macro_rules! keeps {
    ($($form:ident<S $(, $P:ident)?>),*) => {$(
        impl<S: Shape<Out> $(+ Fits<$P>, $P)?, Out> Keeps<Out> for $form<S $(, $P)?> {
            type Shape = S;
            type Owned = S::Owned;
        }
    )*};
}
keeps!(Lent<S>, Nested<S, P>, Named<S, P>);

/// As [`Keeps`], for only the `Ok` of a `Result`.
pub trait KeepsOk<Out> {
    type Shape: Shape<Out, Owned = Self::Owned>;
    type Owned: 'static;
    type Error;
}

impl<S: Shape<T>, T, E, P> KeepsOk<Result<T, E>> for Nested<InResult<S, Cloned>, P>
where
    InResult<S, Cloned>: Fits<P>,
{
    type Shape = InOk<S>;
    type Owned = S::Owned;
    type Error = E;
}

/// An ordinary method.
pub struct Now;
/// An `async fn`.
pub struct Later;

type Sendable<T> = Pin<Box<dyn Future<Output = T> + Send>>;

pub enum Deferred<Reply> {
    /// The method returns the future.
    Returned(Reply),
    /// The method awaits the future.
    Awaited(Sendable<Reply>),
}

/// Answers with a future.
#[diagnostic::on_unimplemented(
    message = "this method is not async: it returns `{Reply}`",
    label = "this answer needs an `async fn`, or a method that returns a future",
    note = "use `returning` or `return_const`"
)]
pub trait Defers<Reply> {
    type Output: 'static;
    /// Which variant `defer` gives.
    const IS_AWAITED: bool;

    fn defer(future: Sendable<Self::Output>) -> Deferred<Reply>;
}

impl<Reply: 'static> Defers<Reply> for Later {
    type Output = Reply;
    const IS_AWAITED: bool = true;

    fn defer(future: Sendable<Reply>) -> Deferred<Reply> {
        Deferred::Awaited(future)
    }
}

macro_rules! returns_future {
    ($($future:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: 'static> Defers<$future> for Now {
            type Output = T;
            const IS_AWAITED: bool = false;

            fn defer(future: Sendable<T>) -> Deferred<$future> {
                Deferred::Returned(future)
            }
        }
    )*};
}
returns_future!(Sendable<T>, Pin<Box<dyn Future<Output = T>>>);
