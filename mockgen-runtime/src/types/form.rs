//! Forms: how the value that a test gives becomes the value that the method returns.
//!
//! An answer is stored before any call, so it cannot name a call's lifetimes. It makes a *reply*
//! instead: either the result with `'static` for those lifetimes, or an owned value to lend from.
//! Generated code turns the reply into the declared type, by ordinary subtyping.
//!
//! In each form, `S` is the result's spelling, and `Shape` says where its references are.

use super::{At, InOk, InResult, Lends, LentAt, LentSpelling, OwnedForm, StaticOf};
use crate::erased::{Crossing, Finish, Invariance, Reach};
use crate::loans::{Access, Borrow};
use std::any::Any;

/// The result borrows nothing from the mock. The test gives the result itself.
pub struct Owned<S>(Invariance<S>);
/// The result is a reference into the mock, such as `&str`. The test gives its owned form.
pub struct Lent<Shape, S>(Invariance<(Shape, S)>);
/// The result has references inside it, as `Option<&str>` does. A closure returns that type with
/// `'static` references, and a value is given in its owned form.
pub struct Nested<Shape, S>(Invariance<(Shape, S)>);
/// As [`Nested`], with a named lifetime: `Option<&'a str>`. mockall takes a `'static` value for
/// this, so only `return_var` is given the owned form.
pub struct Named<Shape, S>(Invariance<(Shape, S)>);
/// The result is invariant in a lifetime, as `Cell<&'a str>` is. No stored value fits, so a closure
/// must make one for each call.
pub struct Invariant<S>(Invariance<S>);

/// An ordinary method.
pub struct Immediate;
/// An `async fn`.
pub struct Awaited;

type Unlent<S> = <S as LentAt<'static, 'static>>::Out;

/// The reply of a method whose result may have references into the mock.
pub enum Lending<S: LentSpelling> {
    Static(Unlent<S>),
    Loan(Borrow, Lend<S>),
}

pub type Lend<S> = for<'loan> fn(Access<'loan, dyn Any>) -> <S as LentAt<'loan, 'static>>::Out;

/// The only stored reply that an [`Invariant`] method can have, which is that of `return_pending`.
pub struct NeverReady;

impl<S: At<'static>> Crossing for Owned<S> {
    type Reply = StaticOf<S>;
}

impl<S> Crossing for Invariant<S> {
    type Reply = NeverReady;
}

/// The whole result, with `'static` for the lifetimes of the call.
pub trait AtStatic {
    type Result;
}

impl<S: At<'static>> AtStatic for Owned<S> {
    type Result = StaticOf<S>;
}

/// No answer is ever typed as such a result at `'static`, so there is nothing to check.
impl<S> AtStatic for Invariant<S> {
    type Result = ();
}

/// The test gives a closure, as to `returning`.
pub struct FromClosure;
/// The test gives values, as to `return_each`.
pub struct FromValue;

/// Names the type that the test has to give. If the mock lends that, it must meet what `Threads`
/// asks.
pub trait Wants<Source, Threads> {
    type Given;
}

/// Says how a `G` from the test becomes a reply. If the mock lends it, it is boxed as `Threads`
/// says.
pub trait Gives<Source, Threads, G>: Crossing {
    type By: Finish<G, Self::Reply, State = ()>;
}

/// A value stands for the whole result.
pub struct WholeResult;
/// A value stands for the `Ok` of a `Result`.
pub struct OnlyOk;
/// A value stands for its `Err`.
pub struct OnlyErr;

/// The owned form of the result, or of its `Part`.
pub trait Owns<Part> {
    type Owner: 'static;
}

/// Makes a reply that lends the result from a stored `Owner`.
pub trait Keeps<Part, Owner>: Crossing {
    const IS_EXCLUSIVE: bool;

    fn lending(borrow: Borrow) -> Self::Reply;
}

pub struct AsIs;
pub struct AsStatic;
pub struct AsLoan<Form, Threads>(Invariance<(Form, Threads)>);

impl<T> Finish<T, T> for AsIs {
    type State = ();

    #[inline(always)]
    fn finish((): &mut (), given: T) -> T {
        given
    }
}

impl<S: LentSpelling> Finish<Unlent<S>, Lending<S>> for AsStatic {
    type State = ();

    fn finish((): &mut (), given: Unlent<S>) -> Lending<S> {
        Lending::Static(given)
    }
}

impl<Form, Threads: Reach<G>, G, Reply> Finish<G, Reply> for AsLoan<Form, Threads>
where
    Form: Keeps<WholeResult, G, Reply = Reply>,
{
    type State = ();

    fn finish((): &mut (), given: G) -> Reply {
        Form::lending(Borrow::fresh(Threads::boxed(given), Form::IS_EXCLUSIVE))
    }
}

impl<S: At<'static>, Source, Threads> Wants<Source, Threads> for Owned<S> {
    type Given = StaticOf<S>;
}

impl<S: At<'static>, Source, Threads> Gives<Source, Threads, StaticOf<S>> for Owned<S> {
    type By = AsIs;
}

/// Only error messages use this type. The closure's real result is checked by its `Linked` bound.
impl<S: At<'static>, Threads> Wants<FromClosure, Threads> for Invariant<S> {
    type Given = StaticOf<S>;
}

fn lend<'loan, Shape, Owner: 'static, S>(
    owner: Access<'loan, dyn Any>,
) -> <S as LentAt<'loan, 'static>>::Out
where
    S: LentSpelling,
    Shape: for<'any> Lends<'any, Owner, <S as LentAt<'any, 'static>>::Out>,
{
    Shape::lend(owner.downcast())
}

macro_rules! keeps {
    ($Part:ident for $Form:ty, <$($param:ident),*> by $Shape:ty) => {
        impl<$($param,)* S: LentSpelling, Owner: 'static> Keeps<$Part, Owner> for $Form
        where
            $Shape: for<'loan> Lends<'loan, Owner, <S as LentAt<'loan, 'static>>::Out>,
        {
            const IS_EXCLUSIVE: bool = <$Shape as Lends<'static, Owner, Unlent<S>>>::IS_EXCLUSIVE;

            fn lending(borrow: Borrow) -> Lending<S> {
                Lending::Loan(borrow, |owner| lend::<$Shape, Owner, S>(owner))
            }
        }
    };
}
keeps!(OnlyOk for Nested<InResult<Ok, Err>, S>, <Ok, Err> by InOk<Ok>);

impl<Ok, Err, S: LentSpelling> Owns<OnlyOk> for Nested<InResult<Ok, Err>, S>
where
    InOk<Ok>: OwnedForm<Unlent<S>>,
{
    type Owner = <InOk<Ok> as OwnedForm<Unlent<S>>>::Owner;
}

macro_rules! lending_forms {
    ($($Form:ident: static [$($Static:ident)*], owned [$($Owned:ident)*];)*) => {$(
        impl<Shape, S: LentSpelling> Crossing for $Form<Shape, S> {
            type Reply = Lending<S>;
        }

        impl<Shape, S: LentSpelling> AtStatic for $Form<Shape, S> {
            type Result = Unlent<S>;
        }

        keeps!(WholeResult for $Form<Shape, S>, <Shape> by Shape);

        impl<Shape: OwnedForm<Unlent<S>>, S: LentSpelling> Owns<WholeResult> for $Form<Shape, S> {
            type Owner = Shape::Owner;
        }

        $(
            impl<Shape, S: LentSpelling, Threads> Wants<$Static, Threads> for $Form<Shape, S> {
                type Given = Unlent<S>;
            }

            impl<Shape, S: LentSpelling, Threads> Gives<$Static, Threads, Unlent<S>> for $Form<Shape, S> {
                type By = AsStatic;
            }
        )*

        $(
            impl<Shape: OwnedForm<Unlent<S>>, S: LentSpelling, Threads: Reach<Shape::Owner>>
                Wants<$Owned, Threads> for $Form<Shape, S>
            {
                type Given = Shape::Owner;
            }

            impl<Shape, S: LentSpelling, Threads: Reach<G>, G> Gives<$Owned, Threads, G> for $Form<Shape, S>
            where
                Self: Keeps<WholeResult, G>,
            {
                type By = AsLoan<Self, Threads>;
            }
        )*
    )*};
}

lending_forms! {
    Lent: static [], owned [FromClosure FromValue];
    Nested: static [FromClosure], owned [FromValue];
    Named: static [FromClosure FromValue], owned [];
}
