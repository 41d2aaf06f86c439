//! Descriptors of the type that a predicate sees for one argument.
//!
//! A predicate must accept every lifetime that the argument can have, or it could keep a short
//! borrow. A `Predicate<T>` bound has no sugar for that, so a descriptor spells the type with its
//! lifetimes left open.

use super::{At, Is, Of};
use predicates::Predicate;
use std::marker::PhantomData;

/// `P` is a predicate for the argument that this descriptor stands for.
pub trait Tests<P> {
    /// One instantiation of the viewed type.
    type View: ?Sized;

    fn eval(predicate: &P, view: &Self::View) -> bool;
    fn describe(predicate: &P) -> &dyn std::fmt::Display;
}

/// `Predicate`, with a message.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a predicate for an argument of type `{T}`",
    label = "expected a predicate for `{T}`",
    note = "write `predicate::eq(value)` with a value of that type, `predicate::always()`, or use `withf`"
)]
pub trait Checks<T: ?Sized>: Predicate<T> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, P: Predicate<T>> Checks<T> for P {}

/// A type in which no lifetime can hide.
pub struct Plain<T: ?Sized>(PhantomData<T>);

/// A type that spells no lifetime but may hide one: `Open` is `fn(&()) -> *const T` and `Exact`
/// is `fn(*const T)`.
pub struct Hiding<Open, Exact>(PhantomData<(Open, Exact)>);

/// As [`Hiding`], with `Open` wrapped in a function of up to three spelt lifetimes.
pub struct Borrowing<Open, Exact>(PhantomData<(Open, Exact)>);

pub trait Pointer {
    type Target: ?Sized;
}

impl<T: ?Sized> Pointer for *const T {
    type Target = T;
}

pub trait At3<'a, 'b, 'c> {
    type Out;
}

impl<'a, 'b, 'c, F: FnOnce(&'a (), &'b (), &'c ()) -> T, T> At3<'a, 'b, 'c> for F {
    type Out = F::Output;
}

type Hidden<'h, Open> = <Of<'h, Open> as Pointer>::Target;
type Spelt<'a, 'b, 'c, Open> = <Open as At3<'a, 'b, 'c>>::Out;

macro_rules! forward_to_predicate {
    ($view:ty) => {
        type View = $view;

        fn eval(predicate: &P, view: &Self::View) -> bool {
            predicate.eval(view)
        }

        fn describe(predicate: &P) -> &dyn std::fmt::Display {
            predicate
        }
    };
}

impl<T: ?Sized, P: Checks<T>> Tests<P> for Plain<T> {
    forward_to_predicate!(T);
}

// `Open` merges all hidden lifetimes into one. The last bound holds only if that lost nothing.
impl<Open, Exact, P> Tests<P> for Hiding<Open, Exact>
where
    Open: for<'h> At<'h, Out: Pointer>,
    P: for<'h> Checks<Hidden<'h, Open>>,
    (for<'h> fn(Of<'h, Open>),): Is<It = (Exact,)>,
{
    forward_to_predicate!(Hidden<'static, Open>);
}

impl<Open, Exact, P> Tests<P> for Borrowing<Open, Exact>
where
    Open: for<'a, 'b, 'c> At3<'a, 'b, 'c>,
    for<'a, 'b, 'c, 'h> Spelt<'a, 'b, 'c, Open>: At<'h>,
    for<'a, 'b, 'c, 'h> Of<'h, Spelt<'a, 'b, 'c, Open>>: Pointer,
    P: for<'a, 'b, 'c, 'h> Checks<Hidden<'h, Spelt<'a, 'b, 'c, Open>>>,
    (for<'a, 'b, 'c, 'h> fn(Of<'h, Spelt<'a, 'b, 'c, Open>>),): Is<It = (Exact,)>,
{
    forward_to_predicate!(Hidden<'static, Spelt<'static, 'static, 'static, Open>>);
}
