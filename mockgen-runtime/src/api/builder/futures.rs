//! Answers that are futures.

use super::values::{repeated, Made};
use super::AnsweredLaterBy;
use crate::engine::{
    Adoption, Answer, Arrangement, Closure, InProgress, Misuse, MockState, Origin, Scope,
};
use crate::erased::{
    AnyFuture, Confined, Finish, Invariance, Key, Method, Portable, Reach, Sendable, Template,
};
use crate::info::MethodRef;
use crate::report;
use crate::types::{
    for_each_boxed_future, polling, At, Awaited, FromClosure, Gives, Immediate, Invariant,
    NeverReady, Owned, StaticOf,
};
use std::any::Any;
use std::convert::Infallible;
use std::future::{poll_fn, Future};
use std::pin::Pin;
use std::sync::{Arc, Weak};
use std::task::Poll;

pub type BoxedFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// An `async fn`, or a method that returns a boxed future or a `Poll`. `Answer` is what `returning` gives.
#[diagnostic::on_unimplemented(
    message = "this method is not async: it returns `{Answer}`",
    label = "this answer needs an `async fn`, or a method that returns a future",
    note = "use `returning` or `return_const`"
)]
pub trait Asynchronous<Answer>: Method + Sized {
    /// What the future gives.
    type Output: 'static;

    #[doc(hidden)]
    fn pending(key: Key<Self>) -> Made;
}

#[diagnostic::do_not_recommend]
impl<M: Method<Timing: Pends<M, M::Form, Answer>>, Answer> Asynchronous<Answer> for M {
    type Output = <M::Timing as Pends<M, M::Form, Answer>>::Output;

    fn pending(key: Key<M>) -> Made {
        M::Timing::pending(key)
    }
}

/// Implements [`Asynchronous`], once for an `async fn` and once for each form of result.
pub trait Pends<M, Form, Given> {
    type Output: 'static;

    fn pending(key: Key<M>) -> Made;
}

impl<M, Form, Given: 'static> Pends<M, Form, Given> for Awaited {
    type Output = Given;

    fn pending(_: Key<M>) -> Made {
        Ok(Answer::Pending)
    }
}

impl<M: Method<Form = Owned<S>>, S: At<'static, Out = Given>, Given: Later>
    Pends<M, Owned<S>, Given> for Immediate
{
    type Output = Given::Output;

    fn pending(key: Key<M>) -> Made {
        repeated(Template::value(|_, ()| Given::never_ready()).store(key, Sendable::boxed(())))
    }
}

impl<M: Method<Form = Invariant<S>>, S, Given: Later> Pends<M, Invariant<S>, Given> for Immediate {
    type Output = Given::Output;

    fn pending(key: Key<M>) -> Made {
        repeated(Template::value(|_, ()| NeverReady).store(key, Sendable::boxed(())))
    }
}

/// A result that can say "not yet": a boxed future with any auto traits, or a `Poll`.
pub trait Later {
    type Output: 'static;
    /// The future that it can be made of.
    type Source;

    fn of(future: Self::Source) -> Self;
    fn never_ready() -> Self;
}

macro_rules! boxed_future {
    ([$($auto:tt)*] $bound:tt) => {
        impl<T: 'static> Later for Pin<Box<dyn Future<Output = T> $($auto)*>> {
            type Output = T;
            type Source = BoxedFuture<T>;

            fn of(mut future: BoxedFuture<T>) -> Self {
                Box::pin(polling(move |cx| future.as_mut().poll(cx)))
            }

            fn never_ready() -> Self {
                Box::pin(poll_fn(|_| Poll::Pending))
            }
        }
    };
}
for_each_boxed_future!(boxed_future);

impl<T: 'static> Later for Poll<T> {
    type Output = T;
    type Source = Infallible;

    fn of(future: Infallible) -> Self {
        match future {}
    }

    fn never_ready() -> Self {
        Poll::Pending
    }
}

/// A method that a `'static` future can answer. That is any async method whose result is not
/// invariant in a lifetime.
#[diagnostic::on_unimplemented(
    message = "a `'static` future cannot answer this method",
    label = "the result is a `Poll`, or must be made for each call's own lifetime",
    note = "answer with a closure: `returning` or `return_once`"
)]
pub trait Deferrable<Output, Threads>: Method + Sized {
    #[doc(hidden)]
    fn closure<F, A, Fut, Kind, Boxing>(key: Key<Self>, state: Portable) -> Result<Closure, Misuse>
    where
        Self: AnsweredLaterBy<F, <Self as Method>::Arguments, Fut, A, Kind>,
        Boxing: Finish<Fut, BoxedFuture<Output>>;
}

#[diagnostic::do_not_recommend]
impl<M: Method<Timing: Defers<M, Output, Threads>>, Output, Threads> Deferrable<Output, Threads>
    for M
{
    fn closure<F, A, Fut, Kind, Boxing>(key: Key<M>, state: Portable) -> Result<Closure, Misuse>
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A, Kind>,
        Boxing: Finish<Fut, BoxedFuture<Output>>,
    {
        M::Timing::closure::<F, A, Fut, Kind, Boxing>(key, state)
    }
}

/// Implements [`Deferrable`], once for an `async fn` and once for a method that returns a future.
pub trait Defers<M: Method, Output, Threads> {
    fn closure<F, A, Fut, Kind, Boxing>(key: Key<M>, state: Portable) -> Result<Closure, Misuse>
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A, Kind>,
        Boxing: Finish<Fut, BoxedFuture<Output>>;
}

impl<M: Method, Output: 'static, Threads> Defers<M, Output, Threads> for Awaited
where
    M::Form: Gives<FromClosure, Threads, Output>,
{
    fn closure<F, A, Fut, Kind, Boxing>(key: Key<M>, state: Portable) -> Result<Closure, Misuse>
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A, Kind>,
        Boxing: Finish<Fut, BoxedFuture<Output>>,
    {
        let output = Template::value(|output, ()| {
            let output = output.downcast_mut().and_then(Option::take).expect("the future's output");
            <M::Form as Gives<FromClosure, Threads, Output>>::By::finish(&mut (), output)
        })
        .stamp(key)?;
        let code = M::awaited::<Await<Boxing, Output>>(key)?;
        Ok(Closure { output: Some(output), ..Closure::new(state, code) })
    }
}

impl<
        M: Method<Form = Owned<S>>,
        S: At<'static, Out: Later<Output = Output, Source: From<BoxedFuture<Output>>>>,
        Output,
        Threads,
    > Defers<M, Output, Threads> for Immediate
{
    fn closure<F, A, Fut, Kind, Boxing>(key: Key<M>, state: Portable) -> Result<Closure, Misuse>
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A, Kind>,
        Boxing: Finish<Fut, BoxedFuture<Output>>,
    {
        Ok(Closure::new(state, M::returned::<Return<Boxing, StaticOf<S>>>(key)?))
    }
}

/// The method returns the boxed future.
struct Return<Boxing, Out>(Invariance<(Boxing, Out)>);
/// The method awaits it.
struct Await<Boxing, Output>(Invariance<(Boxing, Output)>);

impl<
        Fut,
        Boxing: Finish<Fut, BoxedFuture<Out::Output>>,
        Out: Later<Source: From<BoxedFuture<Out::Output>>>,
    > Finish<Fut, Out> for Return<Boxing, Out>
{
    type State = Boxing::State;

    fn finish(state: &mut Self::State, future: Fut) -> Out {
        Out::of(Boxing::finish(state, future).into())
    }
}

impl<Fut, Boxing: Finish<Fut, BoxedFuture<Output>>, Output: 'static> Finish<Fut, AnyFuture>
    for Await<Boxing, Output>
{
    type State = Boxing::State;

    fn finish(state: &mut Self::State, future: Fut) -> AnyFuture {
        let mut future = Boxing::finish(state, future);
        let erased = |output| Box::new(Some(output)) as Box<dyn Any>;
        Box::pin(poll_fn(move |cx| future.as_mut().poll(cx).map(erased)))
    }
}

impl<Fut: Future<Output = T> + Send + 'static, T: 'static> Finish<Fut, BoxedFuture<T>>
    for Sendable
{
    type State = ();

    fn finish((): &mut (), future: Fut) -> BoxedFuture<T> {
        as_part_of_the_answer(Box::pin(future))
    }
}

/// A future that is not `Send` is wrapped in one that is. The wrapper fails if another thread polls
/// it.
impl<Fut: Future<Output = T> + 'static, T: 'static> Finish<Fut, BoxedFuture<T>> for Confined {
    type State = MovedFuture;

    fn finish(failure: &mut MovedFuture, future: Fut) -> BoxedFuture<T> {
        let (failure, mut future) = (failure.clone(), Self::boxed(Box::pin(future)));
        as_part_of_the_answer(Box::pin(poll_fn(move |cx| {
            match future.get_mut().and_then(<dyn Any>::downcast_mut::<Pin<Box<Fut>>>) {
                Some(future) => future.as_mut().poll(cx),
                None => failure.raise(),
            }
        })))
    }
}

/// Makes each poll of the future count as a part of the answer, on whichever thread it happens. So
/// a verified test covers the mocks that the future makes. And if it answers a `#[mockable]`
/// function, its own calls of that function run the real body.
fn as_part_of_the_answer<T: 'static>(mut future: BoxedFuture<T>) -> BoxedFuture<T> {
    let (scope, functions) = (Scope::for_new_mocks(), InProgress::methods());
    if scope.is_none() && functions.is_empty() {
        return future;
    }
    Box::pin(poll_fn(move |cx| {
        let _resumed = (Adoption::by(scope.as_ref()), InProgress::resume(&functions));
        future.as_mut().poll(cx)
    }))
}

/// What is needed to report that a future which is not `Send` was polled on another thread.
#[derive(Clone)]
pub struct MovedFuture {
    /// Weak, since the mock holds this.
    mock: Weak<MockState>,
    method: MethodRef,
    origin: Origin,
}

impl MovedFuture {
    pub(super) fn of(arrangement: &Arrangement) -> Self {
        let mock = Arc::downgrade(&arrangement.mock);
        Self { mock, method: arrangement.method(), origin: arrangement.origin() }
    }

    fn raise(&self) -> ! {
        let report = report::moved_future(self.method, &self.origin);
        if let Some(mock) = self.mock.upgrade() {
            mock.remember(&report);
        }
        (self.method.mock.raise)(report)
    }
}
