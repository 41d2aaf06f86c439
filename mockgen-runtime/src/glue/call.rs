//! The second half of a call: its arguments go to the chosen answer, and a reply comes back.
//!
//! Every type here comes from the call's key, which has the types that the method's marker
//! declares. So the compiler checks the generated method's arguments and result against the same
//! types that the builders used.

use super::reply::{KeepsLoans, Reply};
use crate::engine::{Action, Forwarded};
use crate::erased::{Answering, AsLinked, CallKey, Crossing, InstanceOf, Runs};
use crate::info::{ResultInfo, Siblings};
use crate::loans::Borrow;
use crate::types::{Lending, Lent, LentAt, LentSpelling};

/// How to make the result that a loose mock would return. `D` is a [`Make`] or a [`MakeLoan`].
pub struct DefaultMaker<D> {
    /// It is called only if `info` says that the type has a default.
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
        // As a local, the action is dropped before any unused arguments are. Their destructors may
        // call the mock, and must find the answer unlocked.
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
        self.action.runs_body()
    }

    pub fn returns_itself(&self) -> bool {
        self.action.returns_itself()
    }

    pub fn forwards(&self) -> bool {
        self.action.forwards()
    }

    pub fn forwarded(self) -> Forwarded {
        self.action.forwarded()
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
            Some((code, state)) if code.is_linked() => {
                let run = code.function::<AsLinked<Lifetimes, Q>, _, _, _, _, A, R>(self.key);
                Reply::Direct(run(state, arguments))
            }
            _ => self.reply(arguments),
        }
    }
}

type Loan<'a, S> = <S as LentAt<'a, 'static>>::Out;

impl<Arguments, Views, Link, Shape, S: LentSpelling, D>
    Call<Arguments, Views, Link, Lent<Shape, S>, D>
{
    /// [`reply`](Self::reply) and [`Reply::lent`] in one, for a plain reference such as `&str`. Its
    /// type is valid with `'static` for its other lifetimes, so it needs no closure to shorten
    /// them.
    #[track_caller]
    pub fn lend<'a, A: InstanceOf<Arguments>>(
        self,
        arguments: A,
        handle: impl KeepsLoans<'a>,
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
