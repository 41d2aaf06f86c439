//! Answers that make a whole result for each call: from an iterator, a property or a default.

use super::edits;
use super::variables::lender;
use crate::api::Property;
use crate::engine::{Answer, Closure, IteratorProbes, LoanSource, Lock, Misuse};
use crate::erased::{Crossing, Finish, Key, Method, Reach, ReplyOf, Sendable, Stored, Template};
use crate::info::{LentDefault, Siblings};
use crate::types::{
    FromValue, Gives, Keeps, Lent, LooseValue, Named, Nested, Owned, Wants, WholeResult,
};
use std::any::Any;
use std::iter::Peekable;

pub(super) type Made = Result<Answer, Misuse>;

pub(super) fn state<T: 'static>(state: &mut dyn Any) -> &mut T {
    match state.downcast_mut() {
        Some(state) => state,
        None => unreachable!("a value is stored beside the code that was made for it"),
    }
}

pub(super) fn repeated(stored: Stored) -> Made {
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
    values.iterator = Some(IteratorProbes {
        has_next: |values| state::<Peekable<I>>(values).peek().is_some(),
        is_finite: |values| state::<Peekable<I>>(values).size_hint().1.is_some(),
    });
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

/// How each form of result gets its default.
pub trait Defaults<M, Threads, Value> {
    fn answer<Rule>(key: Key<M>, siblings: &Siblings) -> Made
    where
        Value: LooseValue<Rule>;
}

/// The forms that make a default for each call.
macro_rules! cloned_forms {
    ($($Form:ident<$($param:ident),*>),*) => {$(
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

/// The forms that make a default, keep it and lend it.
macro_rules! lent_forms {
    ($($Form:ident),*) => {$(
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
