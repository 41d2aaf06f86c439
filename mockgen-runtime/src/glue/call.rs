//! The second half of a call: its arguments go to the chosen answer, and a reply comes back.
//!
//! Every type here follows from `M`, which is the signature that the method's marker declares. So
//! the compiler checks the generated method's arguments and result against the very types that the
//! builders used.

use super::handle::Untyped;
use crate::engine::{Action, Forwarded};
use crate::erased::{
    Answering, AnyFuture, ArgumentsOf, AsDeferred, AsLinked, AsValue, Code, Crossing, Key, Method,
    ReplyOf, Runs,
};
use crate::types::{
    Access, Borrow, Invariant, Lending, LentAt, LentSpelling, NeverReady, Of, Owned, ResultInfo,
    Siblings, Spelling,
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
pub struct Call<M, D> {
    pub(super) key: Key<M>,
    pub(super) action: Action,
    pub(super) default: D,
}

/// A result on its way out of a method that returns `R`.
pub enum Reply<M: Method, R> {
    Direct(R),
    Crossed(ReplyOf<M>),
}

/// Makes the reply of a call that falls back to a default.
pub trait Defaulted<M: Method, R> {
    fn reply(self, action: &mut Action) -> Reply<M, R>;
}

impl<M: Method, R> Defaulted<M, R> for Make<R> {
    fn reply(self, action: &mut Action) -> Reply<M, R> {
        Reply::Direct(self.0(action.siblings()))
    }
}

impl<M: Method<Form: Crossing<Reply = Loan>>, R, Loan> Defaulted<M, R> for MakeLoan<Loan> {
    fn reply(self, action: &mut Action) -> Reply<M, R> {
        Reply::Crossed(self.0(action.take_default()))
    }
}

impl<M, R> Call<M, Make<R>> {
    /// For a result that borrows nothing: [`reply`](Self::reply) and [`Reply::owned`] in one.
    #[track_caller]
    pub fn answer<A: ArgumentsOf<M, R>>(self, arguments: A) -> R {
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
        *forwarded
    }

    #[track_caller]
    pub fn reply<A: ArgumentsOf<M, ReplyOf<M>>, R>(self, arguments: A) -> Reply<M, R>
    where
        D: Defaulted<M, R>,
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
    pub fn linked_reply<A, R, Lifetimes, Q>(mut self, arguments: A) -> Reply<M, R>
    where
        A: ArgumentsOf<M, ReplyOf<M>>,
        AsLinked<Lifetimes, Q>: Runs<M, A, R>,
        D: Defaulted<M, R>,
    {
        match self.action.code() {
            Some((code, state)) if code.is_linked() => Reply::Direct(code
                .function::<AsLinked<Lifetimes, Q>, M, A, R>(self.key)(
                state, arguments
            )),
            _ => self.reply(arguments),
        }
    }

    /// Starts the future of a call that [is deferred](Self::is_deferred).
    pub fn defer<A>(self, arguments: A) -> Pending<M>
    where
        AsDeferred: Runs<M, A, AnyFuture>,
    {
        let (key, mut action) = (self.key, self.action);
        let Some(output) = action.closure().and_then(|closure| closure.output) else {
            return Pending { key, running: None };
        };
        let Some((code, state)) = action.code() else { unreachable!("it has a closure") };
        let future = code.function::<AsDeferred, M, A, _>(key)(state, arguments);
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
        match self {
            Self::Direct(result) => result,
            Self::Crossed(Lending::Static(result)) => shorten(&(&(), &&()), result),
            Self::Crossed(Lending::Loan(borrow, lend)) => {
                shorten(&(&(), &&()), lend(handle.loans.lend(borrow)))
            }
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
        match self {
            Self::Direct(result) => result,
            Self::Crossed(Lending::Static(result)) => shorten(&(&(), &&()), result),
            Self::Crossed(Lending::Loan(borrow, lend)) => {
                shorten(&(&(), &&()), lend(handle.lend_through_mut(borrow)))
            }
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
    key: Key<M>,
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
        future.as_mut().poll(cx).map(|output| Finished { key: *key, output, code: *code })
    }
}

impl<M: Method> Finished<M> {
    pub fn reply<R>(mut self) -> Reply<M, R> {
        Reply::Crossed(self.code.function::<AsValue, M, (), _>(self.key)(&mut *self.output, ()))
    }
}
