//! The two bounds that the body of each mocked method has to meet.
//!
//! They take a [`Sig`] apart by themselves, which rustc proves in half the steps that it needs for
//! the same bounds on [`Method`](super::Method).

use super::arity::sealed::Instance;
use super::key::sealed::Proves;
use super::{Crossing, Declared, Identity, Sig};

mod sealed {
    pub trait ViewsOf<M, O, S> {
        const IDENTITY: &'static super::Identity;
    }

    pub trait ArgumentsOf<S, R> {}
}

/// This tuple is an instance of the views of `M`, a method of the mock type `O` whose signature is `S`.
pub trait ViewsOf<M, O, S>: sealed::ViewsOf<M, O, S> {}

impl<V: sealed::ViewsOf<M, O, S>, M, O, S> ViewsOf<M, O, S> for V {}

impl<V, M, O, Arguments, Views, Link, Form, Descriptors, Timing, Proof>
    sealed::ViewsOf<M, O, Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>> for V
where
    M: Declared<Sig = Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>>,
    V: Instance<Views, ()>,
    Proof: Proves<O, M>,
{
    const IDENTITY: &'static Identity = Proof::IDENTITY;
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
