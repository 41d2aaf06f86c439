//! The second half of a call: its arguments go to the chosen answer, and a reply comes back.
//!
//! Every type here follows from the key, which has the types that the method's marker declares. So
//! the compiler checks the generated method's arguments and result against the very types that the
//! builders used.

use super::handle::Untyped;
use crate::engine::{Action, Forwarded};
use crate::erased::{
    Answering, AnyFuture, AsDeferred, AsLinked, AsValue, CallKey, Code, Crossing, InstanceOf, Runs,
};
use crate::types::{
    Access, Borrow, Invariant, Lending, Lent, LentAt, LentSpelling, NeverReady, Of, Owned,
    ResultInfo, Siblings, Spelling,
};
use std::any::Any;
use std::future::Future;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

/// What a loose mock would return. `D` is a [`Make`] or a [`MakeLoan`].
pub struct Fallback<D> {
    /// The engine does not choose it unless `info` says that there is one.
    pub(super) make: D,
    pub(super) info: &'static ResultInfo,
}

pub struct Make<R>(pub(super) fn(&Siblings) -> R);
pub struct MakeLoan<Reply>(pub(super) fn(Borrow) -> Reply);

impl<R> Clone for Make<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Make<R> {}

impl<Reply> Clone for MakeLoan<Reply> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Reply> Copy for MakeLoan<Reply> {}

/// A call whose answer has been chosen.
pub struct Call<Arguments, Views, Link, Form, D> {
    pub(super) key: CallKey<Arguments, Views, Link, Form>,
    pub(super) action: Action,
    pub(super) default: D,
}

/// A result on its way out of a method that returns `R`.
pub enum Reply<Form: Crossing, R> {
    Direct(R),
    Crossed(Form::Reply),
}

/// Makes the reply of a call that falls back to a default.
pub trait Defaulted<Form: Crossing, R> {
    fn reply(self, action: &mut Action) -> Reply<Form, R>;
}

impl<Form: Crossing, R> Defaulted<Form, R> for Make<R> {
    fn reply(self, action: &mut Action) -> Reply<Form, R> {
        Reply::Direct(self.0(action.siblings()))
    }
}

impl<Form: Crossing<Reply = Loan>, R, Loan> Defaulted<Form, R> for MakeLoan<Loan> {
    fn reply(self, action: &mut Action) -> Reply<Form, R> {
        Reply::Crossed(self.0(action.take_default()))
    }
}

impl<Arguments, Views, Link, Form: Crossing<Reply = R>, R>
    Call<Arguments, Views, Link, Form, Make<R>>
{
    /// For a result that borrows nothing: [`reply`](Self::reply) and [`Reply::owned`] in one.
    #[track_caller]
    pub fn answer<A: InstanceOf<Arguments>>(self, arguments: A) -> R {
        // As a local it goes before unused arguments do, whose destructors may call the mock.
        let mut action = self.action;
        match action.code() {
            Some((code, state)) => match code.answering(self.key) {
                Answering::Closure(run) => run(state, arguments),
                Answering::Value(run) => run(state, ()),
            },
            None => self.default.0(action.siblings()),
        }
    }
}

impl<Arguments, Views, Link, Form: Crossing, D> Call<Arguments, Views, Link, Form, D> {
    pub fn runs_body(&self) -> bool {
        matches!(self.action, Action::Body)
    }

    pub fn returns_itself(&self) -> bool {
        matches!(self.action, Action::Itself)
    }

    pub fn forwards(&self) -> bool {
        matches!(self.action, Action::Forward(_))
    }

    /// Whether an `async fn` has a future to await.
    pub fn is_deferred(&self) -> bool {
        self.action.is_deferred()
    }

    pub fn forwarded(self) -> Forwarded {
        let Action::Forward(forwarded) = self.action else { unreachable!("it `forwards`") };
        *forwarded
    }

    #[track_caller]
    pub fn reply<A: InstanceOf<Arguments>, R>(self, arguments: A) -> Reply<Form, R>
    where
        D: Defaulted<Form, R>,
    {
        let mut action = self.action;
        let Some((code, state)) = action.code() else { return self.default.reply(&mut action) };
        Reply::Crossed(match code.answering(self.key) {
            Answering::Closure(run) => run(state, arguments),
            Answering::Value(run) => run(state, ()),
        })
    }

    /// As [`reply`](Self::reply), for a method whose closures' results borrow from the call.
    #[track_caller]
    pub fn linked_reply<A, R, Lifetimes, Q>(mut self, arguments: A) -> Reply<Form, R>
    where
        A: InstanceOf<Arguments>,
        AsLinked<Lifetimes, Q>: Runs<Arguments, Link, Form, A, R>,
        D: Defaulted<Form, R>,
    {
        match self.action.code() {
            Some((code, state)) if code.is_linked() => Reply::Direct(code
                .function::<AsLinked<Lifetimes, Q>, _, _, _, _, A, R>(self.key)(
                state, arguments
            )),
            _ => self.reply(arguments),
        }
    }

    /// Starts the future of a call that [is deferred](Self::is_deferred).
    pub fn defer<A>(self, arguments: A) -> Pending<Arguments, Views, Link, Form>
    where
        AsDeferred: Runs<Arguments, Link, Form, A, AnyFuture>,
    {
        let (key, mut action) = (self.key, self.action);
        let Some(output) = action.closure().and_then(|closure| closure.output) else {
            return Pending { key, running: None };
        };
        let Some((code, state)) = action.code() else { unreachable!("it has a closure") };
        let future = code.function::<AsDeferred, _, _, _, _, A, _>(key)(state, arguments);
        Pending { key, running: Some((Mutex::new(future), output)) }
    }
}

/// Generated code passes `|_, value| value`, which compiles only if the result with `'static` for
/// the call's lifetimes is a subtype of `R`. It cannot name that type, which may be ill formed.
type Shorten<S, R> = for<'long> fn(&'static &'long (), Of<'long, S>) -> R;

/// Likewise, for references that are lent for `'a` or longer. Both witnesses are behind one `&'a`,
/// since Rust 1.85 needs a single lifetime that all the others outlive.
type ShortenLent<'a, S, R> = for<'loan, 'long> fn(
    &'a (&'loan (), &'static &'long ()),
    <S as LentAt<'loan, 'long>>::Out,
) -> R;

impl<Form: Crossing<Reply = R>, R> Reply<Form, R> {
    pub fn owned(self) -> R {
        let (Self::Direct(result) | Self::Crossed(result)) = self;
        result
    }
}

impl<S: Spelling, R> Reply<Owned<S>, R> {
    pub fn shortened(self, shorten: Shorten<S, R>) -> R {
        match self {
            Self::Direct(result) => result,
            Self::Crossed(result) => shorten(&&(), result),
        }
    }
}

impl<S, R> Reply<Invariant<S>, R> {
    pub fn invariant(self, pending: Option<fn() -> R>) -> R {
        match (self, pending) {
            (Self::Direct(result), _) => result,
            (Self::Crossed(NeverReady), Some(pending)) => pending(),
            _ => unreachable!("only a method that returns a future takes `return_pending`"),
        }
    }
}

impl<Form: Crossing<Reply = Lending<S>>, S: LentSpelling, R> Reply<Form, R> {
    pub fn lent<'a>(self, handle: impl Lender<'a>, shorten: ShortenLent<'a, S, R>) -> R {
        match self {
            Self::Direct(result) => result,
            Self::Crossed(Lending::Static(result)) => shorten(&(&(), &&()), result),
            Self::Crossed(Lending::Loan(borrow, lend)) => {
                shorten(&(&(), &&()), lend(handle.keep(borrow)))
            }
        }
    }
}

type Loan<'a, S> = <S as LentAt<'a, 'static>>::Out;

impl<Arguments, Views, Link, Shape, S: LentSpelling, D>
    Call<Arguments, Views, Link, Lent<Shape, S>, D>
{
    /// For a reference whose type can be named with `'static` for its other lifetimes:
    /// [`reply`](Self::reply) and [`Reply::lent`] in one, without the closure.
    #[track_caller]
    pub fn lend<'a, A: InstanceOf<Arguments>>(
        self,
        arguments: A,
        handle: impl Lender<'a>,
    ) -> Loan<'a, S>
    where
        D: Defaulted<Lent<Shape, S>, Loan<'a, S>>,
    {
        match self.reply(arguments) {
            Reply::Direct(result) => result,
            Reply::Crossed(Lending::Loan(borrow, lend)) => lend(handle.keep(borrow)),
            Reply::Crossed(Lending::Static(_)) => unreachable!("every answer of this form is lent"),
        }
    }
}

/// The handle, as a `&'a self` or a `&'a mut self` method has it.
pub trait Lender<'a> {
    fn keep(self, borrow: Borrow) -> Access<'a, dyn Any>;
}

impl<'a> Lender<'a> for &'a Untyped {
    #[inline(always)]
    fn keep(self, borrow: Borrow) -> Access<'a, dyn Any> {
        self.loans.lend(borrow)
    }
}

impl<'a> Lender<'a> for &'a mut Untyped {
    fn keep(self, borrow: Borrow) -> Access<'a, dyn Any> {
        self.note_borrow();
        self.loans.lend_through_mut(borrow)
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
        Reply::Crossed(self.code.function::<AsValue, _, _, _, _, (), _>(self.key)(
            &mut *self.output,
            (),
        ))
    }
}
