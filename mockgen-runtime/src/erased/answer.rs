//! Answers with their types forgotten.
//!
//! In every constructor `A`, `Form` and `Out` are those of the method being arranged, and the
//! builder has checked the closure with `Takes`. With *same method* and *any lifetime*, that is
//! the contract of `take!` and `put!`.

use super::frame::{put, take, AwaitedReply};
use super::stored::Erased;
use super::{Frame, Refusal, Stored};
use crate::typed::{CallMut, CallOnce, CallShared, Deferred, Defers, Replies, Values};
use std::future::Future;
use std::iter::Peekable;
use std::pin::Pin;

/// Takes the address of the state that it was made for.
type Run = unsafe fn(*mut (), &mut Frame<'_>);
pub(crate) type Boxer<Fut, T> = fn(Fut) -> Pin<Box<dyn Future<Output = T> + Send>>;
pub(crate) type Producer<S, T> = (S, fn(&S) -> T);

/// A closure or value that answers one call at a time.
pub(crate) struct Answer {
    state: Erased,
    run: Run,
    has_next: Option<unsafe fn(*mut ()) -> bool>,
}

pub(super) unsafe fn deliver<Form: Replies<Out>, Out>(reply: Form::Reply, frame: &mut Frame<'_>) {
    let output = Form::reply(reply, frame.loans);
    // SAFETY: the caller passes a frame of the method that returns `Out`.
    unsafe { put!(frame, output) }
}

unsafe fn defer<Form: Replies<Out, Reply: 'static>, Out>(
    deferred: Deferred<Form::Reply>,
    frame: &mut Frame<'_>,
) {
    // SAFETY: the caller passes a frame of the method that returns `Out`.
    unsafe {
        match deferred {
            Deferred::Returned(reply) => deliver::<Form, Out>(reply, frame),
            Deferred::Awaited(future) => {
                frame.awaited = Some(Box::new(AwaitedReply::new::<Form, Out>(future)));
            }
        }
    }
}

impl Answer {
    pub fn calling<N, F, A, Form, Out>(f: Stored<F>) -> Self
    where
        Form: Replies<Out>,
        N: CallMut<F, A, Form::Reply>,
    {
        unsafe fn run<N: CallMut<F, A, Form::Reply>, F, A, Form: Replies<Out>, Out>(
            f: *mut (),
            frame: &mut Frame<'_>,
        ) {
            // SAFETY: `Answer::run` lends the `F` uniquely; the frame is this method's.
            unsafe {
                put!(frame, Form::reply(N::call(&mut *(f as *mut F), take!(frame, A)), frame.loans))
            }
        }
        Self { state: f.erased, run: run::<N, F, A, Form, Out>, has_next: None }
    }

    pub fn calling_once<N, F, A, Form, Out>(f: Stored<Option<F>>) -> Self
    where
        Form: Replies<Out>,
        N: CallOnce<F, A, Form::Reply>,
    {
        unsafe fn run<N: CallOnce<F, A, Form::Reply>, F, A, Form: Replies<Out>, Out>(
            f: *mut (),
            frame: &mut Frame<'_>,
        ) {
            // SAFETY: `Answer::run` lends the `Option<F>` uniquely; the frame is this method's.
            unsafe {
                if let Some(f) = (*(f as *mut Option<F>)).take() {
                    deliver::<Form, Out>(N::call(f, take!(frame, A)), frame);
                }
            }
        }
        Self { state: f.erased, run: run::<N, F, A, Form, Out>, has_next: None }
    }

    /// The closure's future goes through the function beside it, which boxes it.
    pub fn deferring<N, F, A, Fut, Timing, Form, Out>(
        state: Stored<(F, Boxer<Fut, Timing::Output>)>,
    ) -> Self
    where
        N: CallMut<F, A, Fut>,
        Timing: Defers<Form::Reply>,
        Form: Replies<Out, Reply: 'static>,
    {
        unsafe fn run<N, F, A, Fut, Timing, Form, Out>(state: *mut (), frame: &mut Frame<'_>)
        where
            N: CallMut<F, A, Fut>,
            Timing: Defers<Form::Reply>,
            Form: Replies<Out, Reply: 'static>,
        {
            // SAFETY: `Answer::run` lends the state uniquely; the frame is this method's.
            unsafe {
                let (f, boxed) = &mut *state.cast::<(F, Boxer<Fut, Timing::Output>)>();
                defer::<Form, Out>(Timing::defer(boxed(N::call(f, take!(frame, A)))), frame);
            }
        }
        Self { state: state.erased, run: run::<N, F, A, Fut, Timing, Form, Out>, has_next: None }
    }

    pub fn pending<Timing: Defers<Form::Reply>, Form: Replies<Out, Reply: 'static>, Out>() -> Self {
        unsafe fn run<Timing: Defers<Form::Reply>, Form: Replies<Out, Reply: 'static>, Out>(
            _: *mut (),
            frame: &mut Frame<'_>,
        ) {
            // SAFETY: the frame is this method's.
            unsafe { defer::<Form, Out>(Timing::defer(Box::pin(std::future::pending())), frame) }
        }
        Self { state: Stored::sendable(()).erased, run: run::<Timing, Form, Out>, has_next: None }
    }

    pub fn producing<S, Form: Values<Out>, Out>(state: Stored<Producer<S, Form::Value>>) -> Self {
        unsafe fn run<S, Form: Values<Out>, Out>(state: *mut (), frame: &mut Frame<'_>) {
            // SAFETY: `Answer::run` lends the state; the frame is this method's.
            unsafe {
                let (source, produce) = &*state.cast::<Producer<S, Form::Value>>();
                put!(frame, Form::value(produce(source), frame.loans));
            }
        }
        Self { state: state.erased, run: run::<S, Form, Out>, has_next: None }
    }

    pub fn converting<V: Clone + Into<Out>, Out>(value: Stored<V>) -> Self {
        unsafe fn run<V: Clone + Into<Out>, Out>(value: *mut (), frame: &mut Frame<'_>) {
            // SAFETY: `Answer::run` lends the `V`; the frame is this method's.
            unsafe { put!(frame, Into::<Out>::into((*(value as *const V)).clone())) }
        }
        Self { state: value.erased, run: run::<V, Out>, has_next: None }
    }

    pub fn yielding<I, Form, Out>(values: Stored<Peekable<I>>) -> Self
    where
        Form: Values<Out>,
        I: Iterator<Item = Form::Value>,
    {
        unsafe fn run<I: Iterator<Item = Form::Value>, Form: Values<Out>, Out>(
            values: *mut (),
            frame: &mut Frame<'_>,
        ) {
            // SAFETY: `Answer::run` lends the iterator uniquely; the frame is this method's.
            unsafe {
                if let Some(value) = (*values.cast::<Peekable<I>>()).next() {
                    put!(frame, Form::value(value, frame.loans));
                }
            }
        }
        unsafe fn has_next<I: Iterator>(values: *mut ()) -> bool {
            // SAFETY: `Answer::has_next` lends the iterator uniquely.
            unsafe { (*values.cast::<Peekable<I>>()).peek().is_some() }
        }
        Self { state: values.erased, run: run::<I, Form, Out>, has_next: Some(has_next::<I>) }
    }

    #[inline(always)]
    pub fn run(&mut self, frame: &mut Frame<'_>) -> Result<(), Refusal> {
        let Ok(state) = self.state.get() else { return Err(Refusal::WrongThread) };
        // SAFETY: `run` was made for this state, `self` is borrowed uniquely, and `get` checked
        // the thread.
        unsafe { (self.run)(state, frame) };
        Ok(())
    }

    pub fn has_next(&mut self) -> Result<bool, Refusal> {
        let state = self.state.get()?;
        // SAFETY: as in `run`.
        Ok(self.has_next.is_none_or(|has_next| unsafe { has_next(state) }))
    }
}

/// An `Fn + Send + Sync` closure that may answer many calls at once.
pub(crate) struct SharedAnswer(Answer);

// SAFETY: the only constructor takes a `Sync` closure, and `run` makes only `&F` of it.
unsafe impl Sync for SharedAnswer {}

impl SharedAnswer {
    pub fn calling<N, F, A, Form, Out>(f: F) -> Self
    where
        Form: Replies<Out>,
        N: CallShared<F, A, Form::Reply>,
        F: Send + Sync + 'static,
    {
        unsafe fn run<N: CallShared<F, A, Form::Reply>, F, A, Form: Replies<Out>, Out>(
            f: *mut (),
            frame: &mut Frame<'_>,
        ) {
            // SAFETY: `SharedAnswer::run` lends the `F`; the frame is this method's.
            unsafe { deliver::<Form, Out>(N::call(&*f.cast::<F>(), take!(frame, A)), frame) }
        }
        let state = Stored::sendable(f).erased;
        Self(Answer { state, run: run::<N, F, A, Form, Out>, has_next: None })
    }

    pub fn run(&self, frame: &mut Frame<'_>) {
        // SAFETY: `run` was made for this state and only reads it.
        unsafe { (self.0.run)(self.0.state.address(), frame) }
    }
}
