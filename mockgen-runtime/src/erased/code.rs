//! Function pointers whose types are forgotten, and are given back to a call that has the right
//! key.
//!
//! A closure is stored in two parts. Its *state* is the closure value itself, as a `dyn Any`. Its
//! *code* is a function that downcasts the state and calls it. The code is compiled for one choice
//! of the arguments' lifetimes, and is called with another. That is sound because it does nothing
//! with the arguments but pass them to a closure that accepts every lifetime.

use super::key::RawKey;
use super::{CallKey, Crossing, Identity, InstanceOf, Invariance, Linked, MayBorrow, Portable};
use std::any::Any;
use std::future::Future;
use std::marker::PhantomData;
use std::mem::transmute;
use std::pin::Pin;

/// The future of an `async fn`'s answer. Its output is passed, as the state, to code of
/// [`Role::Value`], which makes the method's result from it.
pub type AnyFuture = Pin<Box<dyn Future<Output = Box<dyn Any>> + Send>>;

/// What a matcher is asked about a call.
pub enum Question<'a> {
    Accepts,
    /// Whether the predicate at this index accepts its argument. If not, it may write why.
    AcceptsArgument(usize, Option<&'a mut String>),
}

/// Says which type a [`Code`]'s function really has. `A` is a tuple of the method's arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// `Run<A, Form::Reply>`
    Answer,
    /// `Run<A, AnyFuture>`
    Deferred,
    /// `Run<A, R>`, where the method's `Link` says what `R` is.
    Linked,
    /// `Run<(), Form::Reply>`. It sees no arguments, so the keys need to agree only on the result.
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

/// A closure's state and its code. There is no code if one of the method's type arguments may hold
/// a borrow.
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
    /// The caller must pass a `function` of the type that `role` names, for the method that `key`
    /// belongs to. Only `Template` calls this, and its constructors have rustc check that.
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

    /// Returns the function's address. Panics unless the key and the role are those that it was
    /// made with.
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
        // SAFETY: `unlocked` has checked that the role is `Look`, so the function has that type. It
        // will read the tuple in `views` as its own method's arguments. `unlocked` has also checked
        // that the key of `views` is that method's, so the types agree (premise 1 in `mod.rs`).
        unsafe { transmute::<*const (), Look>(function)(state, (views, question)) }
    }

    /// The function of an answer whose result does not borrow from the call.
    #[inline(always)]
    pub fn answering<Arguments, Views, Link, Form: Crossing, A: InstanceOf<Arguments>>(
        &self,
        key: CallKey<Arguments, Views, Link, Form>,
    ) -> Answering<A, Form::Reply> {
        let (function, role) = self.unlocked_answer(key.raw);
        // SAFETY: `unlocked_answer` has checked the role and the key, so the function was made for
        // this method's `Arguments` and `Form` (premise 1 in `mod.rs`). For `Role::Value` its type
        // is then exactly the one below. For `Role::Answer`, `A` may differ in its lifetimes from
        // the tuple that the function was compiled for, since both are instances of `Arguments`.
        // The function only passes the tuple to a closure that accepts every instance (premise 2),
        // and the reply does not depend on it.
        unsafe {
            match role {
                Role::Value => {
                    Answering::Value(transmute::<*const (), Run<(), Form::Reply>>(function))
                }
                _ => Answering::Closure(transmute::<*const (), Run<A, Form::Reply>>(function)),
            }
        }
    }

    /// The function of an answer of any role. `As` chooses the role.
    pub fn function<As, Arguments, Views, Link, Form, A, R>(
        &self,
        key: CallKey<Arguments, Views, Link, Form>,
    ) -> Run<A, R>
    where
        As: Runs<Arguments, Link, Form, A, R>,
    {
        let function = self.unlocked(key.raw, As::ROLE);
        // SAFETY: `unlocked` has checked the role and the key, so the function was made for this
        // method's types (premise 1 in `mod.rs`). `Runs` is sealed, and each of its three impls
        // below allows only the `A` and `R` that its role names. They may differ in their lifetimes
        // from those that the function was compiled for. But it only passes the arguments to a
        // closure that accepts every lifetime (premise 2), and a result that borrows from them is
        // returned untouched.
        unsafe { transmute::<*const (), Run<A, R>>(function) }
    }
}

/// The two kinds of function that answer most calls. Getting either in one step keeps the code of
/// each mocked method small.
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

/// Code of this role, for a method with these types, can be given an `A` and then returns an `R`.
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
