//! Answers with their types forgotten.
//!
//! In every constructor `A`, `Form` and `Out` are those of the method being arranged, and the
//! builder has checked the closure with `Takes`. With *same method* and *any lifetime*, that is
//! the contract of [`Run`]. Each use of `answer!` is covered by the constructor's `Reach`.

use super::call::{Awaited, AwaitedReply, Run, Target};
use super::stored::{give, storage, Erased, Reach, Storage};
use super::{Loans, Refusal};
use crate::typed::{CallMut, CallOnce, CallShared, Deferred, Defers, Replies, Values};
use std::future::Future;
use std::iter::Peekable;
use std::pin::Pin;

pub(crate) type Boxer<Fut, T> = fn(Fut) -> Pin<Box<dyn Future<Output = T> + Send>>;
pub(crate) type Producer<S, T> = (S, fn(&S) -> T);

/// A closure or value that answers one call at a time.
pub(crate) struct Answer {
    pub(super) state: Erased,
    /// Made for the state's type.
    pub(super) code: &'static Code,
}

pub(super) struct Code {
    storage: Storage,
    pub run: Run,
    has_next: Option<unsafe fn(*mut ()) -> bool>,
}

/// Unsafe, as `erase!` is. `$run` must take a pointer to the `$T`.
macro_rules! answer {
    ($state:ident: $T:ty, $is_send:expr, $run:expr) => {
        answer!($state: $T, $is_send, $run, None)
    };
    ($state:ident: $T:ty, $is_send:expr, $run:expr, $has_next:expr) => {
        give!($state: $T => Answer::moved_from, Code {
            storage: storage!($T, $is_send),
            run: $run,
            has_next: $has_next,
        })
    };
}

fn spent() -> ! {
    unreachable!("a step that has nothing left claims no call")
}

/// The future itself, for a method that returns one.
fn returned<Form: Replies<Out>, Out>(deferred: Deferred<Form::Reply>, loans: &Loans) -> Out {
    let Deferred::Returned(reply) = deferred else { unreachable!("by `Defers::IS_AWAITED`") };
    Form::reply(reply, loans)
}

fn awaited<Form: Replies<Out, Reply: 'static>, Out>(
    deferred: Deferred<Form::Reply>,
) -> Box<dyn Awaited> {
    let Deferred::Awaited(future) = deferred else { unreachable!("by `Defers::IS_AWAITED`") };
    Box::new(AwaitedReply::new::<Form, Out>(future))
}

impl Answer {
    #[inline(always)]
    pub fn calling<R: Reach<F>, N, F, A, Form, Out>(f: F) -> Self
    where
        Form: Replies<Out>,
        N: CallMut<F, A, Form::Reply>,
    {
        fn lend<N: CallMut<F, A, Form::Reply>, F, A, Form: Replies<Out>, Out>(
            f: &mut F,
            args: A,
            loans: &Loans,
        ) -> Out {
            Form::reply(N::call(f, args, loans), loans)
        }
        // SAFETY: see above.
        unsafe {
            answer!(f: F, R::IS_SEND, Run::Closure(if Form::IS_OUT {
                N::call as *const ()
            } else {
                lend::<N, F, A, Form, Out> as *const ()
            }))
        }
    }

    pub fn calling_once<R: Reach<Option<F>>, N, F, A, Form, Out>(f: F) -> Self
    where
        Form: Replies<Out>,
        N: CallOnce<F, A, Form::Reply>,
    {
        fn run<N: CallOnce<F, A, Form::Reply>, F, A, Form: Replies<Out>, Out>(
            f: &mut Option<F>,
            args: A,
            loans: &Loans,
        ) -> Out {
            let Some(f) = f.take() else { spent() };
            Form::reply(N::call(f, args), loans)
        }
        let f = Some(f);
        // SAFETY: see above.
        unsafe {
            answer!(f: Option<F>, R::IS_SEND, Run::Closure(run::<N, F, A, Form, Out> as *const ()))
        }
    }

    /// The closure's future goes through the function beside it, which boxes it.
    pub fn deferring<R, N, F, A, Fut, Timing, Form, Out>(
        state: (F, Boxer<Fut, Timing::Output>),
    ) -> Self
    where
        R: Reach<(F, Boxer<Fut, Timing::Output>)>,
        N: CallMut<F, A, Fut>,
        Timing: Defers<Form::Reply>,
        Form: Replies<Out, Reply: 'static>,
    {
        fn now<N: CallMut<F, A, Fut>, F, A, Fut, Timing, Form: Replies<Out>, Out>(
            (f, boxed): &mut (F, Boxer<Fut, Timing::Output>),
            args: A,
            loans: &Loans,
        ) -> Out
        where
            Timing: Defers<Form::Reply>,
        {
            returned::<Form, Out>(Timing::defer(boxed(N::call(f, args, loans))), loans)
        }
        fn later<N: CallMut<F, A, Fut>, F, A, Fut, Timing, Form, Out>(
            (f, boxed): &mut (F, Boxer<Fut, Timing::Output>),
            args: A,
            loans: &Loans,
        ) -> Box<dyn Awaited>
        where
            Timing: Defers<Form::Reply>,
            Form: Replies<Out, Reply: 'static>,
        {
            awaited::<Form, Out>(Timing::defer(boxed(N::call(f, args, loans))))
        }
        // SAFETY: see above.
        unsafe {
            answer!(state: (F, Boxer<Fut, Timing::Output>), R::IS_SEND, match Timing::IS_AWAITED {
                true => Run::AwaitedClosure(later::<N, F, A, Fut, Timing, Form, Out> as *const ()),
                false => Run::Closure(now::<N, F, A, Fut, Timing, Form, Out> as *const ()),
            })
        }
    }

    pub fn pending<Timing: Defers<Form::Reply>, Form: Replies<Out, Reply: 'static>, Out>() -> Self {
        fn now<Timing: Defers<Form::Reply>, Form: Replies<Out>, Out>(
            _: *mut (),
            loans: &Loans,
        ) -> Out {
            returned::<Form, Out>(Timing::defer(Box::pin(std::future::pending())), loans)
        }
        fn later<Timing: Defers<Form::Reply>, Form: Replies<Out, Reply: 'static>, Out>(
        ) -> Box<dyn Awaited> {
            awaited::<Form, Out>(Timing::defer(Box::pin(std::future::pending())))
        }
        let nothing = ();
        // SAFETY: `()` is `Send` and holds no borrow.
        unsafe {
            answer!(nothing: (), true, match Timing::IS_AWAITED {
                true => Run::Awaited(later::<Timing, Form, Out>),
                false => Run::Value(now::<Timing, Form, Out> as *const ()),
            })
        }
    }

    pub fn producing<R, S, Form: Values<Out>, Out>(state: Producer<S, Form::Value>) -> Self
    where
        R: Reach<Producer<S, Form::Value>>,
    {
        fn run<S, Form: Values<Out>, Out>(
            (source, produce): &Producer<S, Form::Value>,
            loans: &Loans,
        ) -> Out {
            Form::value(produce(source), loans)
        }
        // SAFETY: see above.
        unsafe {
            answer!(state: Producer<S, Form::Value>, R::IS_SEND, Run::Value(run::<S, Form, Out> as *const ()))
        }
    }

    pub fn converting<R: Reach<V>, V: Clone + Into<Out>, Out>(value: V) -> Self {
        fn run<V: Clone + Into<Out>, Out>(value: &V, _: &Loans) -> Out {
            value.clone().into()
        }
        // SAFETY: see above.
        unsafe { answer!(value: V, R::IS_SEND, Run::Value(run::<V, Out> as *const ())) }
    }

    pub fn yielding<R: Reach<Peekable<I>>, I, Form, Out>(values: Peekable<I>) -> Self
    where
        Form: Values<Out>,
        I: Iterator<Item = Form::Value>,
    {
        fn run<I: Iterator<Item = Form::Value>, Form: Values<Out>, Out>(
            values: &mut Peekable<I>,
            loans: &Loans,
        ) -> Out {
            let Some(value) = values.next() else { spent() };
            Form::value(value, loans)
        }
        unsafe fn has_next<I: Iterator>(values: *mut ()) -> bool {
            // SAFETY: `Answer::has_next` lends the iterator uniquely.
            unsafe { (*values.cast::<Peekable<I>>()).peek().is_some() }
        }
        // SAFETY: see above.
        unsafe {
            answer!(values: Peekable<I>, R::IS_SEND, Run::Value(run::<I, Form, Out> as *const ()), Some(has_next::<I>))
        }
    }

    /// # Safety
    /// As for [`Erased::moved_from`], which also says why this is `extern`.
    #[allow(improper_ctypes_definitions)]
    unsafe extern "C" fn moved_from(source: *const (), code: &'static Code) -> Self {
        // SAFETY: passed on to the caller.
        Self { state: unsafe { Erased::moved_from(source, &code.storage) }, code }
    }

    pub fn has_next(&mut self) -> Result<bool, Refusal> {
        let state = self.state.get()?;
        // SAFETY: the function was made for this state, `self` is borrowed uniquely, and `get`
        // checked the thread.
        Ok(self.code.has_next.is_none_or(|has_next| unsafe { has_next(state) }))
    }
}

/// An `Fn + Send + Sync` closure that may answer many calls at once.
pub(crate) struct SharedAnswer(Answer);

// SAFETY: the only constructor takes a `Sync` closure, and its `run` makes only `&F` of it.
unsafe impl Sync for SharedAnswer {}

impl SharedAnswer {
    #[inline(always)]
    pub fn calling<N, F, A, Form, Out>(f: F) -> Self
    where
        Form: Replies<Out>,
        N: CallShared<F, A, Form::Reply>,
        F: Send + Sync + 'static,
    {
        fn run<N: CallShared<F, A, Form::Reply>, F, A, Form: Replies<Out>, Out>(
            f: &F,
            args: A,
            loans: &Loans,
        ) -> Out {
            Form::reply(N::call(f, args), loans)
        }
        // SAFETY: `F` is `Send + 'static`.
        Self(unsafe { answer!(f: F, true, Run::Closure(run::<N, F, A, Form, Out> as *const ())) })
    }

    /// The result is good while `self` is borrowed.
    pub(super) fn target(&self) -> Target {
        Target { run: self.0.code.run, state: self.0.state.address }
    }
}
