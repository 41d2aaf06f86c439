//! Function pointers whose types are forgotten, and are given back by a key.
//!
//! A closure's state travels apart from its code, as a `dyn Any` that the code downcasts. The code
//! is compiled for one choice of the arguments' lifetimes, and called with another. That is sound
//! because it only hands the arguments to a closure that accepts them all.

use super::key::{RawKey, Stamp};
use super::{
    ByReference, ByValue, Calls, Checks, Identity, InstanceOf, Invariance, Key, Linked, MayBorrow,
    Method, Opens, Repeated, ReplyOf, Takes,
};
use std::any::Any;
use std::future::Future;
use std::marker::PhantomData;
use std::mem::transmute;
use std::pin::Pin;

/// The future of an `async fn`'s answer. Its output is the state for a [`Code::value`].
pub type AnyFuture = Pin<Box<dyn Future<Output = Box<dyn Any>> + Send>>;

/// Makes something of a closure's result, with the help of some state.
pub trait Finish<R, Output> {
    type State: 'static;

    fn finish(state: &mut Self::State, result: R) -> Output;
}

/// What a matcher is asked about a call.
pub enum Question<'a> {
    Accepts,
    /// Whether the predicate at this index accepts its argument. If not, it may say why.
    AcceptsArgument(usize, &'a mut String),
}

/// The true type of a [`Code`]'s function, where `A` is a tuple of the method's arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// `Run<A, ReplyOf<M>>`
    Answer,
    /// `Run<A, AnyFuture>`
    Deferred,
    /// `Run<A, R>`, where the method's `Link` says what `R` is.
    Linked,
    /// `Run<(), ReplyOf<M>>`, stamped by the result alone.
    Value,
    /// `Look`
    Look,
}

type Run<A, R> = fn(&mut dyn Any, A) -> R;
type Look = fn(&mut dyn Any, (&Views<'_>, Question<'_>)) -> bool;

#[derive(Clone, Copy)]
pub struct Code {
    /// The function's address, with its provenance exposed.
    function: usize,
    role: Role,
    stamp: Stamp,
}

#[track_caller]
pub(super) fn downcast<T: 'static>(state: &mut dyn Any) -> &mut T {
    match state.downcast_mut() {
        Some(state) => state,
        None => mismatch(),
    }
}

#[track_caller]
fn mismatch() -> ! {
    panic!("mockgen: a stored closure does not belong to the method that was called")
}

/// The state is the stored closure and what `Then` needs.
fn run<N: Calls<Kind, F, A, R>, Kind, F, A, R, Then: Finish<R, O>, O>(
    state: &mut dyn Any,
    arguments: A,
) -> O {
    let (stored, rest) = downcast::<(N::Stored, Then::State)>(state);
    Then::finish(rest, N::call(stored, arguments))
}

impl Code {
    fn new(key: &RawKey, role: Role, function: *const ()) -> Result<Self, MayBorrow> {
        let stamp = if role == Role::Value {
            key.check_result().map(|()| key.result_stamp())
        } else {
            key.check_method().map(|()| key.method_stamp())
        };
        Ok(Self { function: function as usize, role, stamp: stamp? })
    }

    /// Its state is `(N::Stored, Then::State)`.
    pub fn answer<M, N, Kind, F, A, R, Then>(key: &Key<M>) -> Result<Self, MayBorrow>
    where
        M: Method + Takes<ByValue, F, R>,
        N: Calls<Kind, F, A, R>,
        A: InstanceOf<M::Arguments>,
        Then: Finish<R, ReplyOf<M>>,
    {
        Self::new(&key.raw, Role::Answer, run::<N, Kind, F, A, R, Then, ReplyOf<M>> as *const ())
    }

    /// Its state is `(F, Then::State)`.
    pub fn deferred<M, N, F, A, R, Then>(key: &Key<M>) -> Result<Self, MayBorrow>
    where
        M: Method + Takes<ByValue, F, R>,
        N: Calls<Repeated, F, A, R>,
        A: InstanceOf<M::Arguments>,
        Then: Finish<R, AnyFuture>,
    {
        let function = run::<N, Repeated, F, A, R, Then, AnyFuture>;
        Self::new(&key.raw, Role::Deferred, function as *const ())
    }

    /// Its state is `(N::Stored, ())`.
    pub fn linked<M, N, Kind, F, A, R, P, Lifetimes, Q>(key: &Key<M>) -> Result<Self, MayBorrow>
    where
        M: Method<Link = Linked<P>> + Takes<Linked<P>, F, ()>,
        N: Calls<Kind, F, A, R>,
        P: FnOnce(Lifetimes) -> Q,
        A: InstanceOf<Q, R>,
    {
        // Nothing but the closure may see the result, whose lifetimes are not really `R`'s.
        enum Untouched {}
        impl<R> Finish<R, R> for Untouched {
            type State = ();

            fn finish((): &mut (), result: R) -> R {
                result
            }
        }
        Self::new(&key.raw, Role::Linked, run::<N, Kind, F, A, R, Untouched, R> as *const ())
    }

    /// An answer that sees no arguments, so only the result's type must be free of borrows.
    pub fn value<M: Method>(key: &Key<M>, make: Run<(), ReplyOf<M>>) -> Result<Self, MayBorrow> {
        Self::new(&key.raw, Role::Value, make as *const ())
    }

    /// A closure of all the views. Its state is `(F, Then::State)`.
    pub fn look<M, N, F, A, R, Then>(key: &Key<M>) -> Result<Self, MayBorrow>
    where
        M: Method + Takes<ByReference, F, R>,
        N: Calls<Repeated, F, A, R>,
        A: InstanceOf<M::Views> + Copy,
        Then: Finish<R, bool>,
    {
        fn look<N: Calls<Repeated, F, A, R>, F, A: Copy, R, Then>(
            state: &mut dyn Any,
            (views, _): (&Views<'_>, Question<'_>),
        ) -> bool
        where
            Then: Finish<R, bool>,
        {
            let (stored, rest) = downcast::<(N::Stored, Then::State)>(state);
            // SAFETY: `Code::ask` saw the key match, so this tuple and `A` are instances of one
            // function type, and by `Takes` the closure accepts every instance.
            Then::finish(rest, N::call(stored, unsafe { *(views.tuple as *const A) }))
        }
        Self::new(&key.raw, Role::Look, look::<N, F, A, R, Then> as Look as *const ())
    }

    /// One check for each view. Its state is the tuple `C`.
    pub fn checks<M, C>(key: &Key<M>) -> Result<Self, MayBorrow>
    where
        M: Method<Descriptors: Opens> + Takes<ByReference, <M::Descriptors as Opens>::Function, ()>,
        C: Checks<M::Descriptors>,
    {
        // `Code::ask` will see the key match, and by `Takes` the views then suit the
        // descriptors for some lifetimes, which is all that `Checks::look` asks.
        Self::new(&key.raw, Role::Look, C::look as *const ())
    }

    pub fn is_linked(&self) -> bool {
        self.role == Role::Linked
    }

    pub fn is_value(&self) -> bool {
        self.role == Role::Value
    }

    /// The function, if the key and the role are the ones that it was made with.
    #[track_caller]
    fn unlocked(&self, key: &RawKey, role: Role) -> *const () {
        let stamp = if role == Role::Value { key.result_stamp() } else { key.method_stamp() };
        if self.role != role || self.stamp != stamp {
            mismatch();
        }
        self.function as *const ()
    }

    /// Runs what [`Code::look`] or [`Code::checks`] made.
    pub fn ask(&self, state: &mut dyn Any, views: &Views<'_>, question: Question<'_>) -> bool {
        let function = self.unlocked(&views.key, Role::Look);
        // SAFETY: the role says that this is its type, and the key of the views matched.
        unsafe { transmute::<*const (), Look>(function)(state, (views, question)) }
    }

    /// Runs any other code. `As` says which constructor made it.
    pub fn run<As: Runs<M, A, R>, M, A, R>(
        &self,
        key: &Key<M>,
        state: &mut dyn Any,
        arguments: A,
    ) -> R {
        let function = self.unlocked(&key.raw, As::ROLE);
        // SAFETY: the key and the role matched, so by the impls of `Runs` this is the function's
        // type but for the lifetimes of the call, all of which its closure accepts.
        unsafe { transmute::<*const (), Run<A, R>>(function)(state, arguments) }
    }
}

/// Selects what [`Code::answer`] made.
pub struct AsAnswer;
/// Selects what [`Code::deferred`] made.
pub struct AsDeferred;
/// Selects what [`Code::linked`] made. The parameters are inferred.
pub struct AsLinked<Lifetimes, Q>(Invariance<(Lifetimes, Q)>);
/// Selects what [`Code::value`] made.
pub struct AsValue;

mod sealed {
    pub trait Runs<M, A, R> {
        const ROLE: super::Role;
    }
}

/// Such code of the method `M` can be given an `A`, and then returns an `R`.
pub trait Runs<M, A, R>: sealed::Runs<M, A, R> {}

impl<As: sealed::Runs<M, A, R>, M, A, R> Runs<M, A, R> for As {}

impl<M: Method, A: InstanceOf<M::Arguments>> sealed::Runs<M, A, ReplyOf<M>> for AsAnswer {
    const ROLE: Role = Role::Answer;
}

impl<M: Method, A: InstanceOf<M::Arguments>> sealed::Runs<M, A, AnyFuture> for AsDeferred {
    const ROLE: Role = Role::Deferred;
}

impl<M, A, R, P, Lifetimes, Q> sealed::Runs<M, A, R> for AsLinked<Lifetimes, Q>
where
    M: Method<Link = Linked<P>>,
    P: FnOnce(Lifetimes) -> Q,
    A: InstanceOf<Q, R>,
{
    const ROLE: Role = Role::Linked;
}

impl<M: Method> sealed::Runs<M, (), ReplyOf<M>> for AsValue {
    const ROLE: Role = Role::Value;
}

/// A reference to each argument of a call in progress, for matchers to look at.
pub struct Views<'a> {
    key: RawKey,
    pub(super) tuple: *const (),
    borrow: PhantomData<&'a ()>,
}

impl<'a> Views<'a> {
    pub fn identity(&self) -> &Identity {
        &self.key.identity
    }

    pub fn new<M: Method, A: InstanceOf<M::Views> + Copy>(key: &Key<M>, tuple: &'a A) -> Self {
        Self { key: key.raw, tuple: tuple as *const A as *const (), borrow: PhantomData }
    }
}
