//! The bounds on values, and the answer that each makes of its value.

use super::edits;
use crate::api::Property;
use crate::engine::{Answer, Closure, Lender, LoanSource, Lock, Misuse};
use crate::erased::{
    Crossing, Finish, Key, Method, Portable, Reach, ReplyOf, Sendable, Shareable, Stored, Template,
};
use crate::types::{
    Borrow, FromValue, Gives, Keeps, Lent, LentDefault, LooseValue, Named, Nested, OnlyOk, Owned,
    Owns, Siblings, Wants, WholeResult,
};
use std::any::Any;
use std::iter::Peekable;
use std::sync::Arc;

type Made = Result<Answer, Misuse>;

fn state<T: 'static>(state: &mut dyn Any) -> &mut T {
    match state.downcast_mut() {
        Some(state) => state,
        None => unreachable!("a value is stored beside the code that was made for it"),
    }
}

fn repeated(stored: Stored) -> Made {
    Ok(Answer::Repeated(Lock::new(edits::closure(stored)?)))
}

/// A method that stored values can answer.
#[diagnostic::on_unimplemented(
    message = "a stored value cannot answer this method",
    label = "the result must be made for each call's own lifetime",
    note = "answer with a closure: `returning` or `return_once`"
)]
pub trait Valued<Threads = Sendable>: Method<Form: Crossing> + Sized {
    /// The method's result, or its owned form if that has references into the mock.
    type Value;

    #[doc(hidden)]
    fn reply(value: Self::Value) -> ReplyOf<Self>;
    #[doc(hidden)]
    fn default<Rule>(key: Key<Self>, siblings: &Siblings) -> Made
    where
        Self::Value: LooseValue<Rule>;
}

#[diagnostic::do_not_recommend]
impl<M: Method, Threads, Value> Valued<Threads> for M
where
    M::Form: Wants<FromValue, Threads, Given = Value>
        + Gives<FromValue, Threads, Value>
        + Defaults<M, Threads, Value>,
{
    type Value = Value;

    fn reply(value: Value) -> ReplyOf<M> {
        <M::Form as Gives<FromValue, Threads, Value>>::By::finish(&mut (), value)
    }

    fn default<Rule>(key: Key<M>, siblings: &Siblings) -> Made
    where
        Value: LooseValue<Rule>,
    {
        M::Form::answer::<Rule>(key, siblings)
    }
}

pub(super) fn each<M: Valued<Threads>, Threads: Reach<Peekable<I>>, I>(
    key: Key<M>,
    values: I,
) -> Made
where
    I: Iterator<Item = M::Value> + 'static,
    M::Value: 'static,
{
    let code = Template::value(|values, ()| {
        M::reply(state::<Peekable<I>>(values).next().expect("a spent `return_each` takes no call"))
    })
    .stamp(key)?;
    let mut values = Closure::new(Threads::boxed(values.peekable()), code);
    values.has_next = Some(|values| state::<Peekable<I>>(values).peek().is_some());
    Ok(Answer::Each(Lock::new(values)))
}

pub(super) fn getter<M: Valued<Threads>, Threads, T>(key: Key<M>, property: &Property<T>) -> Made
where
    T: Clone + Into<M::Value> + Send + 'static,
{
    let template =
        Template::value(|property, ()| M::reply(state::<Property<T>>(property).get().into()));
    repeated(template.store(key, Sendable::boxed(property.clone())))
}

/// How each form comes by a default.
pub trait Defaults<M, Threads, Value> {
    fn answer<Rule>(key: Key<M>, siblings: &Siblings) -> Made
    where
        Value: LooseValue<Rule>;
}

/// A method that has a constant answer. `Threads` says who may share the value, if it is lent.
pub trait Constant<Threads = Shareable>: Method {
    /// The method's result, or its owned form if that has references into the mock.
    type Value;
}

impl<M: Method<Form: Holds<Threads>>, Threads> Constant<Threads> for M {
    type Value = <M::Form as Holds<Threads>>::Value;
}

/// [`Constant`], for each form.
pub trait Holds<Threads> {
    type Value;
}

/// `V` can be the method's constant answer. Where the mock lends it, it is exactly `Value`.
/// Otherwise it is `Clone + Send + Into<Value>`.
#[diagnostic::on_unimplemented(
    message = "`{V}` cannot be the constant answer of a method that returns `{Value}`",
    label = "expected a value that is `Clone`, `Send` and `Into<{Value}>`",
    note = "for a `Result` whose error is not `Clone`, use `return_ok(value)`",
    note = "for another value that is not `Clone`, use `returning` or `return_once`; not `Send`, `return_const_st`"
)]
pub trait ConstantOf<M, V, Value, Threads = Shareable> {
    #[doc(hidden)]
    fn constant(key: Key<M>, value: V) -> Made;
}

#[diagnostic::do_not_recommend]
impl<Builder, M: Method<Form: Repeats<M, V, Threads>>, V, Value, Threads>
    ConstantOf<M, V, Value, Threads> for Builder
{
    #[inline(always)]
    fn constant(key: Key<M>, value: V) -> Made {
        M::Form::answer(key, value)
    }
}

/// [`ConstantOf`], for each form.
pub trait Repeats<M, V, Threads> {
    fn answer(key: Key<M>, value: V) -> Made;
}

/// A value that is only cloned is never shared, so it need not be `Sync`.
pub trait Cloning {
    type Threads;
}

impl Cloning for Shareable {
    type Threads = Sendable;
}

impl Cloning for crate::erased::Confined {
    type Threads = Self;
}

/// A method that returns references into the mock, which a variable can be lent for.
pub trait Variable<Threads = Shareable, Part = WholeResult>: Method + Sized {
    /// The owned form of the method's result.
    type Owner;

    #[doc(hidden)]
    fn answer(key: Key<Self>, value: Self::Owner) -> Made;
}

impl<M: Method, Threads: Reach<Owner>, Part, Owner> Variable<Threads, Part> for M
where
    M::Form: Owns<Part, Owner = Owner> + Keeps<Part, Owner>,
{
    type Owner = Owner;

    fn answer(key: Key<M>, value: Owner) -> Made {
        lending::<M, Part, Owner>(key, Threads::boxed(value))
    }
}

/// The mock can keep a `V`, and lend the method's result from it.
#[diagnostic::on_unimplemented(
    message = "the mock cannot lend this method's result from this value",
    label = "expected an owner of what the method returns a reference to",
    note = "for a result that does not borrow from the mock, use `return_const`",
    note = "for one that must be made for each call's own lifetime, use `returning`"
)]
pub trait Storable<M, V> {
    #[doc(hidden)]
    fn lent(key: Key<M>, value: Portable) -> Made;
}

#[diagnostic::do_not_recommend]
impl<Builder, M: Method<Form: Keeps<WholeResult, V>>, V> Storable<M, V> for Builder {
    fn lent(key: Key<M>, value: Portable) -> Made {
        lending::<M, WholeResult, V>(key, value)
    }
}

fn lending<M: Method<Form: Keeps<Part, Owner>>, Part, Owner>(key: Key<M>, value: Portable) -> Made {
    lender::<M, Part, Owner>(key, LoanSource::of(value, M::Form::IS_EXCLUSIVE))
}

fn lender<M: Method<Form: Keeps<Part, Owner>>, Part, Owner>(
    key: Key<M>,
    source: LoanSource,
) -> Made {
    let code = Template::value(|borrow, ()| M::Form::lending(state::<Borrow>(borrow).pass_on()));
    Ok(Answer::Lend(Arc::new(Lender { source, code: code.stamp(key)? })))
}

/// A method that returns a `Result`.
#[diagnostic::on_unimplemented(
    message = "`return_ok` needs a method that returns a `Result`",
    note = "use `return_const`; for a method that returns a future, `returning_async`"
)]
pub trait OkConstant<Threads = Shareable>: Method {
    /// What is in the `Ok`, or its owned form if that has references into the mock.
    type Value;
}

#[diagnostic::do_not_recommend]
impl<M: Method<Form: HoldsOk<Threads>>, Threads> OkConstant<Threads> for M {
    type Value = <M::Form as HoldsOk<Threads>>::Value;
}

/// [`OkConstant`], for each form.
pub trait HoldsOk<Threads> {
    type Value;
}

/// `Ok` of a `V` can be the method's constant answer, as for [`ConstantOf`]. `Rule` is inferred.
#[diagnostic::on_unimplemented(
    message = "`{V}` cannot be the `Ok` of a `Result<{Value}, _>`",
    label = "expected a value that is `Clone`, `Send` and `Into<{Value}>`, without `Ok(..)` around it",
    note = "for a value that is not `Clone`, use `returning` or `return_once`"
)]
pub trait OkOf<M, V, Value, Rule, Threads = Shareable> {
    #[doc(hidden)]
    fn ok_constant(key: Key<M>, value: V) -> Made;
}

#[diagnostic::do_not_recommend]
impl<Builder, M: Method<Form: RepeatsOk<M, V, Rule, Threads>>, V, Value, Rule, Threads>
    OkOf<M, V, Value, Rule, Threads> for Builder
{
    fn ok_constant(key: Key<M>, value: V) -> Made {
        M::Form::answer(key, value)
    }
}

/// [`OkOf`], for each form.
pub trait RepeatsOk<M, V, Rule, Threads> {
    fn answer(key: Key<M>, value: V) -> Made;
}

/// The two types of a `Result`.
pub trait Fallible {
    type Ok;
    type Error;

    fn ok(value: Self::Ok) -> Self;
}

impl<T, E> Fallible for Result<T, E> {
    type Ok = T;
    type Error = E;

    fn ok(value: T) -> Self {
        Ok(value)
    }
}

/// Like `Into`, but an integer literal, which Rust takes for an `i32`, also becomes any integer.
pub trait Becomes<T, Rule> {
    type Stored: Clone + Into<T> + Send + 'static;

    fn stored(self) -> Result<Self::Stored, Misuse>;
}

/// The rule by which `return_ok` converts a value with `Into`.
pub struct ByInto;
/// Its rule for an integer literal.
pub struct ByRange;

impl<V: Clone + Into<T> + Send + 'static, T> Becomes<T, ByInto> for V {
    type Stored = V;

    fn stored(self) -> Result<V, Misuse> {
        Ok(self)
    }
}

macro_rules! by_range {
    ($($integer:ty),*) => {$(
        impl Becomes<$integer, ByRange> for i32 {
            type Stored = $integer;

            fn stored(self) -> Result<$integer, Misuse> {
                self.try_into().or(Err(Misuse::OutOfRange(self)))
            }
        }
    )*};
}
// The other integers convert from an `i32`, or from no other integer.
by_range!(i16, isize, u16, u32, u64, u128, usize);

/// Apart from the method, so that all which return one type share it.
fn cloned<V: Clone + Into<T> + 'static, T, By: Finish<T, Reply, State = ()>, Reply>(
    value: &mut dyn Any,
    (): (),
) -> Reply {
    By::finish(&mut (), state::<V>(value).clone().into())
}

/// The forms whose values are cloned for each call.
macro_rules! cloned_forms {
    ($($Form:ident<$($param:ident),*>),*) => {$(
        impl<$($param,)* Threads> Holds<Threads> for $Form<$($param),*>
        where
            Self: Wants<FromValue, Threads>,
        {
            type Value = <Self as Wants<FromValue, Threads>>::Given;
        }

        impl<$($param,)* M, V, Threads, Value> Repeats<M, V, Threads> for $Form<$($param),*>
        where
            M: Method<Form = Self>,
            Self: Wants<FromValue, Threads, Given = Value> + Gives<FromValue, Threads, Value>,
            Threads: Cloning<Threads: Reach<V>>,
            V: Clone + Into<Value> + 'static,
        {
            fn answer(key: Key<M>, value: V) -> Made {
                let template = const { Template::value(cloned::<V, Value, <Self as Gives<FromValue, Threads, Value>>::By, _>) };
                repeated(template.store(key, Threads::Threads::boxed(value)))
            }
        }

        impl<$($param,)* Threads, Value: Fallible> HoldsOk<Threads> for $Form<$($param),*>
        where
            Self: Wants<FromValue, Threads, Given = Value>,
        {
            type Value = Value::Ok;
        }

        impl<$($param,)* M, V, Rule, Threads, Value: Fallible> RepeatsOk<M, V, Rule, Threads> for $Form<$($param),*>
        where
            M: Method<Form = Self>,
            Self: Wants<FromValue, Threads, Given = Value> + Gives<FromValue, Threads, Value>,
            V: Becomes<Value::Ok, Rule>,
        {
            fn answer(key: Key<M>, value: V) -> Made {
                let template = Template::value(|value, ()| {
                    let result = Value::ok(state::<V::Stored>(value).clone().into());
                    <Self as Gives<FromValue, Threads, Value>>::By::finish(&mut (), result)
                });
                repeated(template.store(key, Sendable::boxed(value.stored()?)))
            }
        }

        impl<$($param,)* M, Threads, Value> Defaults<M, Threads, Value> for $Form<$($param),*>
        where
            M: Method<Form = Self>,
            Self: Gives<FromValue, Threads, Value>,
        {
            fn answer<Rule>(key: Key<M>, siblings: &Siblings) -> Made
            where
                Value: LooseValue<Rule>,
            {
                let template = Template::value(|siblings, ()| {
                    <Self as Gives<FromValue, Threads, Value>>::By::finish(&mut (), Value::make(state(siblings)))
                });
                repeated(template.store(key, Sendable::boxed(siblings.clone())))
            }
        }
    )*};
}
cloned_forms!(Owned<S>, Named<Shape, S>);

/// The forms whose values are kept and lent.
macro_rules! lent_forms {
    ($($Form:ident),*) => {$(
        impl<Shape, S, Threads: Reach<Owner>, Owner> Holds<Threads> for $Form<Shape, S>
        where
            Self: Owns<WholeResult, Owner = Owner> + Keeps<WholeResult, Owner>,
        {
            type Value = Owner;
        }

        impl<Shape, S, M: Method<Form = Self>, Threads: Reach<Owner>, Owner> Repeats<M, Owner, Threads> for $Form<Shape, S>
        where
            Self: Owns<WholeResult, Owner = Owner> + Keeps<WholeResult, Owner>,
        {
            fn answer(key: Key<M>, value: Owner) -> Made {
                lending::<M, WholeResult, Owner>(key, Threads::boxed(value))
            }
        }

        impl<Shape, S, M: Method<Form = Self>, Threads: Reach<Owner>, Owner> Defaults<M, Threads, Owner> for $Form<Shape, S>
        where
            Self: Keeps<WholeResult, Owner>,
        {
            fn answer<Rule>(key: Key<M>, _: &Siblings) -> Made
            where
                Owner: LooseValue<Rule>,
            {
                let make = |siblings: &Siblings| Threads::boxed(Owner::make(siblings));
                let default = LentDefault { make, is_exclusive: <Self as Keeps<WholeResult, Owner>>::IS_EXCLUSIVE };
                lender::<M, WholeResult, Owner>(key, LoanSource::Default(default))
            }
        }
    )*};
}
lent_forms!(Lent, Nested);

impl<Shape, S, Threads: Reach<Owner>, Owner> HoldsOk<Threads> for Nested<Shape, S>
where
    Self: Owns<OnlyOk, Owner = Owner>,
{
    type Value = Owner;
}

impl<Shape, S, M: Method<Form = Self>, Threads: Reach<Owner>, Owner>
    RepeatsOk<M, Owner, ByInto, Threads> for Nested<Shape, S>
where
    Self: Owns<OnlyOk, Owner = Owner> + Keeps<OnlyOk, Owner>,
{
    fn answer(key: Key<M>, value: Owner) -> Made {
        lending::<M, OnlyOk, Owner>(key, Threads::boxed(value))
    }
}
