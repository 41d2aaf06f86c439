//! Answers that are closures, or that need no value.

// The compiler quotes a bound that fails, so the comments beside bounds are for users.

use super::{Expectation, Style};
use crate::engine::Response;
use crate::erased::{Answer, AnyThread, Boxer, Confined, SharedAnswer, ThisThread};
use crate::typed::{Answerable, CallMut, CallOnce, CallShared, Defers, Takes, Values};
use std::future::Future;
use std::sync::Arc;

impl<M: Answerable<Reply = R>, N, C: Style, R> Expectation<M, N, C> {
    /// Answers each call with what `answer` makes of its arguments.
    ///
    /// Calls run it one at a time; see [`returning_concurrent`](Self::returning_concurrent).
    #[track_caller]
    pub fn returning<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: Takes<F, R, C::Link>,
        N: CallMut<F, A, R>,
        F: Send + 'static, // for a closure that is not `Send`, use `returning_st`
    {
        let answer = Answer::calling::<AnyThread, N, F, A, M::Form, M::Out>(answer);
        self.draft.set_closure(answer);
        self
    }

    /// As [`returning`](Self::returning), for a closure that is not `Send`. A call from another
    /// thread fails.
    #[track_caller]
    pub fn returning_st<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: Takes<F, R, C::Link>,
        N: CallMut<F, A, R>,
        F: 'static,
    {
        let answer = Answer::calling::<ThisThread, N, F, A, M::Form, M::Out>(answer);
        self.draft.set_closure(answer);
        self
    }

    /// Answers one call with a closure that may move its result out, and then steps aside.
    #[track_caller]
    pub fn return_once<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: Takes<F, R, C::Link>,
        N: CallOnce<F, A, R>,
        F: Send + 'static, // for a closure that is not `Send`, use `return_once_st`
    {
        let answer = Answer::calling_once::<AnyThread, N, F, A, M::Form, M::Out>(answer);
        self.draft.set_closure_once(answer);
        self
    }

    /// As [`return_once`](Self::return_once), for a closure that is not `Send`.
    #[track_caller]
    pub fn return_once_st<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: Takes<F, R, C::Link>,
        N: CallOnce<F, A, R>,
        F: 'static,
    {
        let answer = Answer::calling_once::<ThisThread, N, F, A, M::Form, M::Out>(answer);
        self.draft.set_closure_once(answer);
        self
    }

    /// Answers with an `Fn + Sync` closure, which may run on many threads at once and may call
    /// the method that it answers.
    #[track_caller]
    pub fn returning_concurrent<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: Takes<F, R, C::Link>,
        N: CallShared<F, A, R>,
        F: Send + Sync + 'static,
    {
        let answer = SharedAnswer::calling::<N, F, A, M::Form, M::Out>(answer);
        self.draft.set_concurrent(answer);
        self
    }

    /// Answers an async method with the future that `answer` returns, on any executor.
    ///
    /// The future cannot borrow the arguments: copy what it needs before the `async move` block.
    #[track_caller]
    pub fn returning_async<F, A, Fut>(&mut self, answer: F) -> &mut Self
    where
        M: Takes<F, Fut>,
        N: CallMut<F, A, Fut>,
        M::Timing: Defers<R, Output = Fut::Output>,
        M::Form: Values<M::Out>, // a `'static` output must be able to stand in for the call's
        F: Send + 'static,       // for a closure that is not `Send`, use `returning_async_st`
        Fut: Future + Send + 'static,
        R: 'static,
    {
        let boxed: Boxer<Fut, Fut::Output> = |future| Box::pin(future);
        let answer = Answer::deferring::<AnyThread, N, F, A, Fut, M::Timing, M::Form, M::Out>((
            answer, boxed,
        ));
        self.draft.set_closure(answer);
        self
    }

    /// As [`returning_async`](Self::returning_async), for a closure or future that is not `Send`.
    #[track_caller]
    pub fn returning_async_st<F, A, Fut>(&mut self, answer: F) -> &mut Self
    where
        M: Takes<F, Fut>,
        N: CallMut<F, A, Fut>,
        M::Timing: Defers<R, Output = Fut::Output>,
        M::Form: Values<M::Out>, // a `'static` output must be able to stand in for the call's
        F: 'static,
        Fut: Future + 'static,
        R: 'static,
    {
        let boxed: Boxer<Fut, Fut::Output> = |future| Box::pin(Confined::new(future));
        let answer = Answer::deferring::<ThisThread, N, F, A, Fut, M::Timing, M::Form, M::Out>((
            answer, boxed,
        ));
        self.draft.set_closure(answer);
        self
    }

    /// Answers an async method with a future that never finishes.
    #[track_caller]
    pub fn return_pending(&mut self) -> &mut Self
    where
        M::Timing: Defers<R>,
        R: 'static,
    {
        let answer = Answer::pending::<M::Timing, M::Form, M::Out>();
        self.draft.set_response(Response::Repeated, Some(answer));
        self
    }
}

impl<M, N, C> Expectation<M, N, C> {
    /// Answers by panicking with `message`. That is not a failure of the mock.
    #[track_caller]
    pub fn panicking(&mut self, message: impl Into<String>) -> &mut Self {
        self.draft.set_response(Response::Panic(Arc::new(message.into())), None);
        self
    }

    /// Answers by calling the wrapped object, else the trait's provided body.
    #[track_caller]
    pub fn call_real(&mut self) -> &mut Self {
        self.draft.set_response(Response::Real, None);
        self
    }

    /// Answers with the mock itself, where a method returns its receiver: `&mut self` to
    /// `&mut Self`, `&self` to `&Self`, or `self` to `Self`. Such a method does this by default.
    #[track_caller]
    pub fn return_self(&mut self) -> &mut Self {
        self.draft.return_itself();
        self
    }
}
