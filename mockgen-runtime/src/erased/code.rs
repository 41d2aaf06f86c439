//! Function pointers whose types are forgotten, and are given back by a key.
//!
//! A closure's state travels apart from its code, as a `dyn Any` that the code downcasts. The code
//! is compiled for one choice of the arguments' lifetimes, and called with another. That is sound
//! because it only hands the arguments to a closure that accepts them all.

use super::key::RawKey;
use super::{CallKey, Crossing, Identity, InstanceOf, Invariance, Linked, MayBorrow, Portable};
use std::any::Any;
use std::future::Future;
use std::marker::PhantomData;
use std::mem::transmute;
use std::pin::Pin;

/// The future of an `async fn`'s answer. Its output is the state for a [`Role::Value`].
pub type AnyFuture = Pin<Box<dyn Future<Output = Box<dyn Any>> + Send>>;

/// What a matcher is asked about a call.
pub enum Question<'a> {
    Accepts,
    /// Whether the predicate at this index accepts its argument. If not, it may write why.
    AcceptsArgument(usize, Option<&'a mut String>),
}

/// The true type of a [`Code`]'s function, where `A` is a tuple of the method's arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// `Run<A, Form::Reply>`
    Answer,
    /// `Run<A, AnyFuture>`
    Deferred,
    /// `Run<A, R>`, where the method's `Link` says what `R` is.
    Linked,
    /// `Run<(), Form::Reply>`. Only the key's result has to match.
    Value,
    /// `Look`
    Look,
}

pub type Run<A, R> = fn(&mut dyn Any, A) -> R;
pub(super) type Look = fn(&mut dyn Any, (&Views<'_>, Question<'_>)) -> bool;

#[derive(Clone, Copy)]
pub struct Code {
    /// The function's address, with its provenance exposed.
    function: usize,
    role: Role,
    key: RawKey,
}

/// A closure's state, and its code unless a type argument stands in the way of that.
pub struct Stored {
    pub state: Portable,
    pub code: Result<Code, MayBorrow>,
}

impl Stored {
    pub(super) fn new(key: RawKey, role: Role, function: *const (), state: Portable) -> Self {
        Self { state, code: Code::new(key, role, function) }
    }
}

#[track_caller]
pub(super) fn mismatch() -> ! {
    panic!("mockgen: a stored closure does not belong to the method that was called")
}

impl Code {
    /// `function` has the type that `role` names, for the method that `key` is of.
    pub(super) fn new(key: RawKey, role: Role, function: *const ()) -> Result<Self, MayBorrow> {
        let checked = if role == Role::Value { key.check_result() } else { key.check_method() };
        checked.map(|()| Self { function: function as usize, role, key })
    }

    pub fn is_linked(&self) -> bool {
        self.role == Role::Linked
    }

    pub fn is_value(&self) -> bool {
        matches!(self.role, Role::Value)
    }

    /// The function, if the key and the role are the ones that it was made with.
    #[track_caller]
    fn unlocked(&self, key: RawKey, role: Role) -> *const () {
        let fits = match role {
            Role::Value => self.key.has_result_of(&key),
            _ => self.key.has_method_of(&key),
        };
        if fits && self.role as u8 == role as u8 {
            return self.function as *const ();
        }
        mismatch()
    }

    #[track_caller]
    fn unlocked_answer(&self, key: RawKey) -> (*const (), Role) {
        let role = if self.is_value() { Role::Value } else { Role::Answer };
        (self.unlocked(key, role), role)
    }

    /// Runs a matcher or an inspector.
    pub fn ask(&self, state: &mut dyn Any, views: &Views<'_>, question: Question<'_>) -> bool {
        let function = self.unlocked(views.key, Role::Look);
        // SAFETY: the role says that this is its type, and the key of the views matched.
        unsafe { transmute::<*const (), Look>(function)(state, (views, question)) }
    }

    /// The function of an answer that is not linked.
    #[inline(always)]
    pub fn answering<Arguments, Views, Link, Form: Crossing, A: InstanceOf<Arguments>>(
        &self,
        key: CallKey<Arguments, Views, Link, Form>,
    ) -> Answering<A, Form::Reply> {
        let (function, role) = self.unlocked_answer(key.raw);
        // SAFETY: the key and the role matched, so this is the function's type but for the
        // lifetimes of the call, all of which its closure accepts.
        unsafe {
            match role {
                Role::Value => {
                    Answering::Value(transmute::<*const (), Run<(), Form::Reply>>(function))
                }
                _ => Answering::Closure(transmute::<*const (), Run<A, Form::Reply>>(function)),
            }
        }
    }

    /// The function of any answer. `As` says which kind of [`Template`](super::Template) it was.
    pub fn function<As, Arguments, Views, Link, Form, A, R>(
        &self,
        key: CallKey<Arguments, Views, Link, Form>,
    ) -> Run<A, R>
    where
        As: Runs<Arguments, Link, Form, A, R>,
    {
        let function = self.unlocked(key.raw, As::ROLE);
        // SAFETY: likewise, by the impls of `Runs`.
        unsafe { transmute::<*const (), Run<A, R>>(function) }
    }
}

/// Most calls need only this one look at their code, which keeps what each compiles to small.
pub enum Answering<A, R> {
    Closure(Run<A, R>),
    Value(Run<(), R>),
}

/// Selects [`Role::Deferred`].
pub struct AsDeferred;
/// Selects [`Role::Linked`]. The parameters are inferred.
pub struct AsLinked<Lifetimes, Q>(Invariance<(Lifetimes, Q)>);
/// Selects [`Role::Value`].
pub struct AsValue;

mod sealed {
    pub trait Runs<Arguments, Link, Form, A, R> {
        const ROLE: super::Role;
    }
}

/// Such code of a method with these types can be given an `A`, and then returns an `R`.
pub trait Runs<Arguments, Link, Form, A, R>: sealed::Runs<Arguments, Link, Form, A, R> {}

impl<As: sealed::Runs<Arguments, Link, Form, A, R>, Arguments, Link, Form, A, R>
    Runs<Arguments, Link, Form, A, R> for As
{
}

impl<Arguments, Link, Form, A: InstanceOf<Arguments>>
    sealed::Runs<Arguments, Link, Form, A, AnyFuture> for AsDeferred
{
    const ROLE: Role = Role::Deferred;
}

impl<Arguments, P, Form, A, R, Lifetimes, Q> sealed::Runs<Arguments, Linked<P>, Form, A, R>
    for AsLinked<Lifetimes, Q>
where
    P: FnOnce(Lifetimes) -> Q,
    A: InstanceOf<Q, R>,
{
    const ROLE: Role = Role::Linked;
}

impl<Arguments, Link, Form: Crossing> sealed::Runs<Arguments, Link, Form, (), Form::Reply>
    for AsValue
{
    const ROLE: Role = Role::Value;
}

/// A reference to each argument of a call in progress, for matchers to look at.
pub struct Views<'a> {
    key: RawKey,
    pub(super) tuple: *const (),
    borrow: PhantomData<&'a ()>,
}

impl<'a> Views<'a> {
    pub fn identity(&self) -> &'static Identity {
        self.key.identity
    }

    #[inline(always)]
    pub fn new<Arguments, Views, Link, Form, A: InstanceOf<Views>>(
        key: CallKey<Arguments, Views, Link, Form>,
        tuple: &'a A,
    ) -> Self {
        Self { key: key.raw, tuple: tuple as *const A as *const (), borrow: PhantomData }
    }
}
