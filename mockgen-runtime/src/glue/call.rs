//! The second half of a call: its arguments go to the chosen answer, and a reply comes back.
//!
//! Every type here follows from the marker `M`, so the compiler checks the generated method's
//! arguments and result against the very types that the builders used.

use super::handle::Untyped;
use crate::engine::{Action, Forwarded, Next};
use crate::erased::{
    AnyFuture, AsAnswer, AsDeferred, AsLinked, AsValue, Code, Crossing, Key, Method, ReplyOf, Runs,
};
use crate::types::{
    Access, Borrow, Invariant, Lend, Lending, LentAt, LentSpelling, NeverReady, Of, Owned,
    ResultInfo, Siblings, Spelling,
};
use std::any::Any;
use std::future::Future;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

/// What a loose mock would return. `D` is a [`Make`] or a [`MakeLoan`].
pub struct Fallback<D> {
    pub(super) make: Option<D>,
    pub(super) info: &'static ResultInfo,
}

pub struct Make<R>(pub(super) fn(&Siblings) -> R);
pub struct MakeLoan<Reply>(pub(super) fn(Borrow) -> Reply);

/// A call whose answer has been chosen.
pub struct Call<M, D> {
    pub(super) key: Key<M>,
    pub(super) action: Action,
    pub(super) default: Option<D>,
}

/// A result on its way out of a method that returns `R`.
pub enum Reply<M: Method, R> {
    Direct(R),
    Crossed(ReplyOf<M>),
}

/// Makes the reply of a call that falls back to a default.
pub trait Defaulted<M: Method, R> {
    fn reply(self, next: Next<'_>) -> Reply<M, R>;
}

impl<M: Method, R> Defaulted<M, R> for Make<R> {
    fn reply(self, next: Next<'_>) -> Reply<M, R> {
        let Next::MakeDefault(siblings) = next else { no_such_default() };
        Reply::Direct(self.0(siblings))
    }
}

impl<M: Method<Form: Crossing<Reply = Loan>>, R, Loan> Defaulted<M, R> for MakeLoan<Loan> {
    fn reply(self, next: Next<'_>) -> Reply<M, R> {
        let Next::LendDefault(borrow) = next else { no_such_default() };
        Reply::Crossed(self.0(borrow))
    }
}

fn no_such_default() -> ! {
    unreachable!("the engine falls back only to the default that the call came with")
}

impl<M: Method, R> Call<M, Make<R>> {
    /// For a result that borrows nothing: [`reply`](Self::reply) and [`Reply::owned`] in one.
    #[track_caller]
    pub fn answer<A>(self, arguments: A) -> R
    where
        AsAnswer: Runs<M, A, R>,
        AsValue: Runs<M, (), R>,
    {
        // As a local it goes before unused arguments do, whose destructors may call the mock.
        let mut action = self.action;
        match (action.next(), self.default) {
            (Next::Closure(code, state), _) => {
                code.run::<AsAnswer, M, A, R>(&self.key, state, arguments)
            }
            (Next::Value(code, state), _) => code.run::<AsValue, M, (), R>(&self.key, state, ()),
            (Next::MakeDefault(siblings), Some(Make(make))) => make(siblings),
            _ => no_such_default(),
        }
    }
}

impl<M: Method, D> Call<M, D> {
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
        forwarded
    }

    #[track_caller]
    pub fn reply<A, R>(self, arguments: A) -> Reply<M, R>
    where
        AsAnswer: Runs<M, A, ReplyOf<M>>,
        D: Defaulted<M, R>,
    {
        let mut action = self.action;
        match (action.next(), self.default) {
            (Next::Closure(code, state), _) => {
                Reply::Crossed(code.run::<AsAnswer, M, A, _>(&self.key, state, arguments))
            }
            (Next::Value(code, state), _) => {
                Reply::Crossed(code.run::<AsValue, M, (), _>(&self.key, state, ()))
            }
            (next, Some(default)) => default.reply(next),
            _ => no_such_default(),
        }
    }

    /// As [`reply`](Self::reply), for a method whose closures' results borrow from the call.
    #[track_caller]
    pub fn linked_reply<A, R, Lifetimes, Q>(mut self, arguments: A) -> Reply<M, R>
    where
        AsLinked<Lifetimes, Q>: Runs<M, A, R>,
        AsAnswer: Runs<M, A, ReplyOf<M>>,
        D: Defaulted<M, R>,
    {
        if !self.action.closure().is_some_and(|closure| closure.code.is_linked()) {
            return self.reply(arguments);
        }
        let Next::Closure(code, state) = self.action.next() else { unreachable!("it is linked") };
        Reply::Direct(code.run::<AsLinked<Lifetimes, Q>, M, A, R>(&self.key, state, arguments))
    }

    /// Starts the future of a call that [is deferred](Self::is_deferred).
    pub fn defer<A>(self, arguments: A) -> Pending<M>
    where
        AsDeferred: Runs<M, A, AnyFuture>,
    {
        let mut action = self.action;
        let Some(output) = action.closure().and_then(|closure| closure.output) else {
            return Pending { key: Some(self.key), running: None };
        };
        let Next::Closure(code, state) = action.next() else { unreachable!("it is deferred") };
        let future = code.run::<AsDeferred, M, A, _>(&self.key, state, arguments);
        Pending { key: Some(self.key), running: Some((Mutex::new(future), output)) }
    }
}

/// Generated code passes `|_, value| value`, which compiles only if the result with `'static` for
/// the call's lifetimes is a subtype of `R`. It cannot name that type, which may be ill formed.
type Shorten<S, R> = for<'long> fn(&'static &'long (), Of<'long, S>) -> R;

/// Likewise `|_, _, value| value`, for references that are lent for `'a` or longer.
type ShortenLent<'a, S, R> =
    for<'loan, 'long> fn(&'a &'loan (), &'static &'long (), <S as LentAt<'loan, 'long>>::Out) -> R;

impl<M: Method, R> Reply<M, R> {
    pub fn owned(self) -> R
    where
        M::Form: Crossing<Reply = R>,
    {
        let (Self::Direct(result) | Self::Crossed(result)) = self;
        result
    }

    pub fn shortened<S: Spelling>(self, shorten: Shorten<S, R>) -> R
    where
        M: Method<Form = Owned<S>>,
    {
        match self {
            Self::Direct(result) => result,
            Self::Crossed(result) => shorten(&&(), result),
        }
    }

    pub fn invariant<S>(self, pending: Option<fn() -> R>) -> R
    where
        M: Method<Form = Invariant<S>>,
    {
        match (self, pending) {
            (Self::Direct(result), _) => result,
            (Self::Crossed(NeverReady), Some(pending)) => pending(),
            _ => unreachable!("only a method that returns a future takes `return_pending`"),
        }
    }

    /// For a `&self` method.
    pub fn lent<'a, S: LentSpelling>(self, handle: &'a Untyped, shorten: ShortenLent<'a, S, R>) -> R
    where
        M::Form: Crossing<Reply = Lending<S>>,
    {
        match self.unlent(shorten) {
            Ok(result) => result,
            Err((borrow, lend)) => shorten(&&(), &&(), lend(handle.loans.lend(borrow))),
        }
    }

    /// For a `&mut self` method.
    pub fn lent_mut<'a, S: LentSpelling>(
        self,
        handle: &'a mut Untyped,
        shorten: ShortenLent<'a, S, R>,
    ) -> R
    where
        M::Form: Crossing<Reply = Lending<S>>,
    {
        match self.unlent(shorten) {
            Ok(result) => result,
            Err((borrow, lend)) => shorten(&&(), &&(), lend(handle.lend_through_mut(borrow))),
        }
    }

    fn unlent<S: LentSpelling>(self, shorten: ShortenLent<'_, S, R>) -> Result<R, (Borrow, Lend<S>)>
    where
        M::Form: Crossing<Reply = Lending<S>>,
    {
        match self {
            Self::Direct(result) => Ok(result),
            Self::Crossed(Lending::Static(result)) => Ok(shorten(&&(), &&(), result)),
            Self::Crossed(Lending::Loan(borrow, lend)) => Err((borrow, lend)),
        }
    }
}

impl Untyped {
    pub(super) fn lend_through_mut(&mut self, borrow: Borrow) -> Access<'_, dyn Any> {
        self.note_borrow();
        self.loans.lend_through_mut(borrow)
    }
}

/// The future of an `async fn`'s answer. It holds no value of the method's types, and the mutex
/// makes it `Sync` and unwind safe, so the method's future is too.
pub struct Pending<M> {
    /// `None` once it has finished.
    key: Option<Key<M>>,
    /// `None` for an answer that never finishes.
    running: Option<(Mutex<AnyFuture>, Code)>,
}

pub struct Finished<M> {
    key: Key<M>,
    output: Box<dyn Any>,
    code: Code,
}

impl<M> Future for Pending<M> {
    type Output = Finished<M>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Finished<M>> {
        let Self { key, running: Some((future, code)) } = &mut *self else { return Poll::Pending };
        let future = future.get_mut().unwrap_or_else(PoisonError::into_inner);
        future.as_mut().poll(cx).map(|output| Finished {
            key: key.take().expect("a future finishes once"),
            output,
            code: *code,
        })
    }
}

impl<M: Method> Finished<M> {
    pub fn reply<R>(mut self) -> Reply<M, R> {
        Reply::Crossed(self.code.run::<AsValue, M, (), _>(&self.key, &mut *self.output, ()))
    }
}
