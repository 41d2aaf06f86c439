//! The two bounds that the body of each mocked method has to meet.
//!
//! They take a [`Sig`] apart by themselves, which rustc proves sooner than the same
//! bounds on [`Method`](super::Method).

use super::arity::sealed::Instance;
use super::{Crossing, Sig};

mod sealed {
    pub trait ViewsOf<S> {}
    pub trait ArgumentsOf<S, R> {}
}

/// This tuple is an instance of the views of the signature `S`.
pub trait ViewsOf<S>: sealed::ViewsOf<S> {}

impl<V: sealed::ViewsOf<S>, S> ViewsOf<S> for V {}

impl<V: Instance<Views, ()>, Arguments, Views, Link, Form, Descriptors, Timing, Proof>
    sealed::ViewsOf<Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>> for V
{
}

/// This tuple is an instance of the arguments of the signature `S`, whose reply is an `R`.
pub trait ArgumentsOf<S, R>: sealed::ArgumentsOf<S, R> {}

impl<A: sealed::ArgumentsOf<S, R>, S, R> ArgumentsOf<S, R> for A {}

impl<A, R, Arguments, Views, Link, Form, Descriptors, Timing, Proof>
    sealed::ArgumentsOf<Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>, R> for A
where
    A: Instance<Arguments, ()>,
    Form: Crossing<Reply = R>,
{
}
