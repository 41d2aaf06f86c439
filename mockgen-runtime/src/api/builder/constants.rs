//! `return_const`, `return_ok` and `return_err`.
//!
//! All three convert a value (`conversions`) and put it at a place in the result (`places`).
//! [`Holds`] and [`Repeats`] do that. The other traits here only give each builder its own messages.

use super::conversions::{Becomes, ByInto};
use super::places::HasPlace;
use super::values::{repeated, state, Made};
use super::variables::lending;
use crate::erased::{Confined, Finish, Key, Method, Reach, Sendable, Shareable, Template};
use crate::types::{
    FromClosure, Gives, Keeps, Lent, Named, Nested, OnlyErr, OnlyOk, Owned, Owns, Wants,
    WholeResult,
};
use std::any::Any;

/// A method that has a constant answer. `Threads` says who may share the value, if it is lent.
pub trait Constant<Threads = Shareable>: Method {
    /// The method's result, or its owned form if that has references into the mock.
    type Value;
}

impl<M: Method<Form: Holds<WholeResult, Threads>>, Threads> Constant<Threads> for M {
    type Value = <M::Form as Holds<WholeResult, Threads>>::Value;
}

/// A method that returns a `Result`, perhaps inside a future or a `Poll`.
#[diagnostic::on_unimplemented(
    message = "`return_ok` needs a method that returns a `Result`",
    note = "for another result, use `return_const`"
)]
pub trait OkConstant<Threads = Shareable>: Method {
    /// What is in the `Ok`, or its owned form if that has references into the mock.
    type Value;
}

#[diagnostic::do_not_recommend]
impl<M: Method<Form: Holds<OnlyOk, Threads>>, Threads> OkConstant<Threads> for M {
    type Value = <M::Form as Holds<OnlyOk, Threads>>::Value;
}

/// As [`OkConstant`], for the `Err`.
#[diagnostic::on_unimplemented(
    message = "`return_err` needs a method that returns a `Result`",
    note = "for another result, use `return_const`; to make the call panic, use `panicking`",
    note = "a result that must be made for each call's own lifetime needs `returning`"
)]
pub trait ErrConstant: Method {
    /// What is in the `Err`.
    type Error;
}

#[diagnostic::do_not_recommend]
impl<M: Method<Form: Holds<OnlyErr, Shareable>>> ErrConstant for M {
    type Error = <M::Form as Holds<OnlyErr, Shareable>>::Value;
}

/// `V` can be the method's constant answer. Where the mock lends it, it is exactly `Value`.
/// Otherwise it is `Clone + Send + Into<Value>`, or an integer literal. `Rule` is inferred.
#[diagnostic::on_unimplemented(
    message = "`{V}` cannot be the constant answer of a method that returns `{Value}`",
    label = "expected a value that is `Clone`, `Send` and `Into<{Value}>`",
    note = "for a future, give its output; inside a wrapper, convert by hand: `Some(\"a\".into())`, `Arc::new(mock) as Arc<dyn Trait>`",
    note = "for a `Result` whose error is not `Clone`, use `return_ok(value)` or `return_err(|| error)`",
    note = "for another value that is not `Clone`, use `returning` or `return_once`; not `Send`, `return_const_st`"
)]
pub trait ConstantOf<M, V, Value, Threads = Shareable, Rule = ByInto> {
    #[doc(hidden)]
    type Given;

    #[doc(hidden)]
    fn constant(key: Key<M>, value: Self::Given) -> Made;
}

#[diagnostic::do_not_recommend]
impl<Builder, M, V, Value, Threads, Rule> ConstantOf<M, V, Value, Threads, Rule> for Builder
where
    M: Method<Form: Repeats<M, V, WholeResult, Rule, Threads>>,
{
    type Given = V;

    #[inline(always)]
    fn constant(key: Key<M>, value: V) -> Made {
        M::Form::answer(key, value)
    }
}

/// `Ok` of a `V` can be the method's constant answer, as for [`ConstantOf`].
#[diagnostic::on_unimplemented(
    message = "`{V}` cannot be the `Ok` of a `Result<{Value}, _>`",
    label = "expected a value that is `Clone`, `Send` and `Into<{Value}>`, without `Ok(..)` around it",
    note = "inside a wrapper, convert by hand: `Some(\"a\".into())`, `Arc::new(mock) as Arc<dyn Trait>`",
    note = "for a value that is not `Clone`, use `returning` or `return_once`"
)]
pub trait OkOf<M, V, Value, Rule, Threads = Shareable> {
    #[doc(hidden)]
    fn ok_constant(key: Key<M>, value: V) -> Made;
}

#[diagnostic::do_not_recommend]
impl<Builder, M, V, Value, Rule, Threads> OkOf<M, V, Value, Rule, Threads> for Builder
where
    M: Method<Form: Repeats<M, V, OnlyOk, Rule, Threads>>,
{
    fn ok_constant(key: Key<M>, value: V) -> Made {
        M::Form::answer(key, value)
    }
}

/// `V` is a value or a closure that gives the method's `Error`. `Rule` is inferred.
#[diagnostic::on_unimplemented(
    message = "`{V}` cannot be the error of every call to a method that fails with `{Error}`",
    label = "expected a `Clone` value or a closure without arguments, without `Err(..)` around it",
    note = "for an error that is not `Clone`, put `||` before it: `return_err(|| error)`",
    note = "either must be `Send`, and give something that is `Into<{Error}>`"
)]
pub trait ErrOf<M, V, Error, Rule> {
    #[doc(hidden)]
    fn error(key: Key<M>, error: V) -> Made;
}

#[diagnostic::do_not_recommend]
impl<Builder, M, V, Error, Rule> ErrOf<M, V, Error, Rule> for Builder
where
    M: Method<Form: Repeats<M, V, OnlyErr, Rule, Shareable>>,
{
    fn error(key: Key<M>, error: V) -> Made {
        M::Form::answer(key, error)
    }
}

/// A form whose result has this place: the whole of it, an `Ok` or an `Err`.
pub trait Holds<Place, Threads> {
    /// The type that belongs there, or its owned form if the mock lends it.
    type Value;
}

/// A form that can answer every call with a `V` at this place.
pub trait Repeats<M, V, Place, Rule, Threads> {
    fn answer(key: Key<M>, value: V) -> Made;
}

/// What a value must be if each call gets a clone of it. It is never shared, so it need not be
/// `Sync`.
pub trait Cloning {
    type Threads;
}

impl Cloning for Shareable {
    type Threads = Sendable;
}

impl Cloning for Confined {
    type Threads = Self;
}

/// The code of such an answer. It is not generic over the method, so all methods that return one
/// type share it.
fn cloned<V: Becomes<Part, Place, Rule>, Part, Place, Rule, Whole, By, Reply>(
    stored: &mut dyn Any,
    (): (),
) -> Reply
where
    Whole: HasPlace<Place, V::Stored, Part = Part>,
    By: Finish<Whole, Reply, State = ()>,
{
    By::finish(&mut (), Whole::around(state::<V::Stored>(stored).clone(), V::make))
}

/// The forms and places where each call gets a value of its own, just as a closure would return it.
macro_rules! cloned_values {
    ($(<$($param:ident),*> $Form:ty, $Place:ty;)*) => {$(
        impl<$($param,)* Threads, Whole: HasPlace<$Place>> Holds<$Place, Threads> for $Form
        where
            Self: Wants<FromClosure, Threads, Given = Whole>,
        {
            type Value = Whole::Part;
        }

        impl<$($param,)* M, V, Rule, Threads, Whole, Part> Repeats<M, V, $Place, Rule, Threads> for $Form
        where
            M: Method<Form = Self>,
            Self: Wants<FromClosure, Threads, Given = Whole> + Gives<FromClosure, Threads, Whole>,
            Whole: HasPlace<$Place, Part = Part> + HasPlace<$Place, V::Stored, Part = Part>,
            V: Becomes<Part, $Place, Rule>,
            Threads: Cloning<Threads: Reach<V::Stored>>,
        {
            fn answer(key: Key<M>, value: V) -> Made {
                let template = const {
                    Template::value(cloned::<V, Part, $Place, Rule, Whole, <Self as Gives<FromClosure, Threads, Whole>>::By, _>)
                };
                repeated(template.store(key, Threads::Threads::boxed(value.stored()?)))
            }
        }
    )*};
}
cloned_values! {
    <S, Place> Owned<S>, Place;
    <Shape, S, Place> Named<Shape, S>, Place;
    <Shape, S> Nested<Shape, S>, OnlyErr;
}

/// The forms and places where the mock keeps one value, and lends it to each call.
macro_rules! lent_values {
    ($($Form:ident, $Place:ident;)*) => {$(
        impl<Shape, S, Threads: Reach<Owner>, Owner> Holds<$Place, Threads> for $Form<Shape, S>
        where
            Self: Owns<$Place, Owner = Owner> + Keeps<$Place, Owner>,
        {
            type Value = Owner;
        }

        impl<Shape, S, M: Method<Form = Self>, Threads: Reach<Owner>, Owner> Repeats<M, Owner, $Place, ByInto, Threads> for $Form<Shape, S>
        where
            Self: Owns<$Place, Owner = Owner> + Keeps<$Place, Owner>,
        {
            fn answer(key: Key<M>, value: Owner) -> Made {
                lending::<M, $Place, Owner>(key, Threads::boxed(value))
            }
        }
    )*};
}
lent_values! {
    Lent, WholeResult;
    Nested, WholeResult;
    Nested, OnlyOk;
}

/// Just `V`, as the argument of `return_const`.
///
/// That builder has to infer a rule, but a second type parameter would break every turbofish. So the
/// rule is an `impl RuleFor<..>`, which a turbofish does not count, and this type gives it a place
/// in the signature.
pub type Given<M, V, Threads, Rule> =
    <ReturnConst as ConstantOf<M, V, <M as Constant<Threads>>::Value, Threads, Rule>>::Given;

/// Takes the builder's place in [`Given`], as the type that implements `ConstantOf`.
pub struct ReturnConst;

/// [`ConstantOf`], turned into a bound on the rule. The rule is an `impl Trait`, so it has no name
/// that a `where` clause could use.
///
/// rustc points its error at the argument whose type mentions the first parameter here. No argument
/// mentions `Result`, so the error points at `return_const`, and not at the chain before it.
pub trait RuleFor<Result, M: Constant<Threads>, V, Threads>:
    Sized
    + Names<ReturnConst, It = ReturnConst>
    + Names<ReturnConst, It: ConstantOf<M, V, M::Value, Threads, Self>>
{
}

impl<Rule, Result, M: Constant<Threads>, V, Threads> RuleFor<Result, M, V, Threads> for Rule where
    ReturnConst: ConstantOf<M, V, M::Value, Threads, Rule>
{
}

/// Lets a supertrait put a bound on a type other than `Self`.
pub trait Names<T> {
    type It;
}

impl<Any, T> Names<T> for Any {
    type It = T;
}
