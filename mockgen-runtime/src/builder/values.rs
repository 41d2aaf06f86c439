//! Answers that are values.

use super::{Converted, Expectation};
use crate::engine::Response;
use crate::erased::{Answer, AnyThread, Producer, ThisThread};
use crate::property::Property;
use crate::typed::{LooseValue, Signature, Value, Values};

impl<M: Signature<Out = Out>, N, Link, Out> Expectation<M, N, Converted<Link>> {
    /// Answers each call with a clone of `value`, converted with `Into`.
    #[track_caller]
    pub fn return_const<V>(&mut self, value: V) -> &mut Self
    where
        M::Form: Values<Out, Value = Out>,
        V: Clone,               // for a value that is not `Clone`, use `return_once`
        V: Send,                // for a value that is not `Send`, use `return_const_st`
        V: Into<Out> + 'static, // the value must convert to the return type
    {
        let answer = Answer::converting::<AnyThread, V, Out>(value);
        self.draft.set_repeated_value(answer);
        self
    }

    /// As `return_const`, for a value that is not `Send`. A call from another thread fails.
    #[track_caller]
    pub fn return_const_st<V>(&mut self, value: V) -> &mut Self
    where
        M::Form: Values<Out, Value = Out>,
        V: Clone + Into<Out> + 'static,
    {
        let answer = Answer::converting::<ThisThread, V, Out>(value);
        self.draft.set_repeated_value(answer);
        self
    }
}

impl<M: Signature, N, C> Expectation<M, N, C> {
    /// Answers each call with the next of `values`, which is read lazily. The step ends with it.
    #[track_caller]
    pub fn return_each<I>(&mut self, values: I) -> &mut Self
    where
        M::Form: Values<M::Out>,
        I: IntoIterator<Item = Value<M>, IntoIter: Send + 'static>,
        Value<M>: Send + 'static,
    {
        let values =
            Answer::yielding::<AnyThread, _, M::Form, M::Out>(values.into_iter().peekable());
        self.draft.set_value(Response::Each, Some(values));
        self
    }

    /// As [`return_each`](Self::return_each), for values that are not `Send`.
    #[track_caller]
    pub fn return_each_st<I>(&mut self, values: I) -> &mut Self
    where
        M::Form: Values<M::Out>,
        I: IntoIterator<Item = Value<M>, IntoIter: 'static>,
    {
        let values =
            Answer::yielding::<ThisThread, _, M::Form, M::Out>(values.into_iter().peekable());
        self.draft.set_value(Response::Each, Some(values));
        self
    }

    /// Answers as a loose mock would: `Default`, `Ok` of a default, or a mock of an `inject` trait.
    #[track_caller]
    pub fn return_default<Rule>(&mut self) -> &mut Self
    where
        M::Form: Values<M::Out>,
        Value<M>: LooseValue<Rule> + 'static,
    {
        self.produce(((), |()| (<Value<M>>::MAKE)()))
    }

    /// Makes the current step a getter: it answers with a copy of `property`'s value at the call.
    #[track_caller]
    pub fn return_from<T>(&mut self, property: &Property<T>) -> &mut Self
    where
        M::Form: Values<M::Out>,
        T: Clone + Into<Value<M>> + Send + 'static,
        Value<M>: 'static,
    {
        self.produce((property.clone(), |property| property.get().into()))
    }

    #[track_caller]
    fn produce<S: Send + 'static>(&mut self, producer: Producer<S, Value<M>>) -> &mut Self
    where
        M::Form: Values<M::Out>,
        Value<M>: 'static,
    {
        let answer = Answer::producing::<AnyThread, S, M::Form, M::Out>(producer);
        self.draft.set_repeated_value(answer);
        self
    }
}
