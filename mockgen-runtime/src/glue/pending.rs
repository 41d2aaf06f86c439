//! The call of an `async fn` whose answer is a future.

use super::{Call, Reply};
use crate::erased::{AnyFuture, AsDeferred, AsValue, CallKey, Code, Crossing, Runs};
use std::any::Any;
use std::future::Future;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

impl<Arguments, Views, Link, Form, D> Call<Arguments, Views, Link, Form, D> {
    /// Whether there is a future to await.
    pub fn is_deferred(&self) -> bool {
        self.action.is_deferred()
    }

    /// Starts the future of a call that [is deferred](Self::is_deferred).
    pub fn defer<A>(self, arguments: A) -> Pending<Arguments, Views, Link, Form>
    where
        AsDeferred: Runs<Arguments, Link, Form, A, AnyFuture>,
    {
        let (key, mut action) = (self.key, self.action);
        let Some(output) = action.output_code() else {
            return Pending { key, running: None };
        };
        let Some((code, state)) = action.code() else { unreachable!("it has a closure") };
        let future = code.function::<AsDeferred, _, _, _, _, A, _>(key)(state, arguments);
        Pending { key, running: Some((Mutex::new(future), output)) }
    }
}

/// The future of an `async fn`'s answer. It holds no value of the method's types, and the mutex
/// makes it `Sync` and unwind safe, so the method's future is too.
pub struct Pending<Arguments, Views, Link, Form> {
    key: CallKey<Arguments, Views, Link, Form>,
    /// `None` for an answer that never finishes.
    running: Option<(Mutex<AnyFuture>, Code)>,
}

pub struct Finished<Arguments, Views, Link, Form> {
    key: CallKey<Arguments, Views, Link, Form>,
    output: Box<dyn Any>,
    code: Code,
}

impl<Arguments, Views, Link, Form> Future for Pending<Arguments, Views, Link, Form> {
    type Output = Finished<Arguments, Views, Link, Form>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { key, running: Some((future, code)) } = &mut *self else { return Poll::Pending };
        let future = future.get_mut().unwrap_or_else(PoisonError::into_inner);
        future.as_mut().poll(cx).map(|output| Finished { key: *key, output, code: *code })
    }
}

impl<Arguments, Views, Link, Form: Crossing> Finished<Arguments, Views, Link, Form> {
    pub fn reply<R>(mut self) -> Reply<Form, R> {
        let run = self.code.function::<AsValue, _, _, _, _, (), _>(self.key);
        Reply::Crossed(run(&mut *self.output, ()))
    }
}
