//! Making the code for a closure. This is where rustc checks the closure against the method.
//!
//! It is all `const`, so a user's crate compiles the one function that is kept, and no more.

use super::code::{mismatch, Look, Role, Run};
use super::{
    AnyFuture, ByReference, ByValue, Calls, Checks, Code, Crossing, InstanceOf, Invariance, Key,
    Linked, MayBorrow, Method, Opens, Portable, Question, Repeated, ReplyOf, Stored, Takes, Views,
};
use std::any::Any;
use std::marker::PhantomData;

/// Turns a closure's result `R` into an `Output`. It may keep a `State` beside the closure for
/// that.
pub trait Finish<R, Output> {
    type State: 'static;

    fn finish(state: &mut Self::State, result: R) -> Output;
}

/// [`Code`] for the method `M`, which lacks only the key of one mock.
pub struct Template<M> {
    function: *const (),
    role: Role,
    of: Invariance<M>,
}

/// A [`Template`] that cannot be used until `checked` has shown that `F` returns what the method's
/// `Link` asks for.
pub struct Provisional<M, F>(Template<M>, Invariance<F>);

/// The code of an answer. `state` holds the stored closure, and the state of `Then`.
fn run<N: Calls<Kind, F, A, R>, Kind, F, A, R, Then: Finish<R, O>, O>(
    state: &mut dyn Any,
    arguments: A,
) -> O {
    let Some((stored, rest)) = state.downcast_mut::<(N::Stored, Then::State)>() else { mismatch() };
    Then::finish(rest, N::call(stored, arguments))
}

impl<M: Method> Template<M> {
    #[inline(always)]
    pub fn stamp(self, key: Key<M>) -> Result<Code, MayBorrow> {
        Code::new(key.raw, self.role, self.function)
    }

    /// As [`Self::stamp`], and also takes the closure's state. The builder then owns nothing during
    /// a later call, so it needs no code for unwinding, which is slow to compile.
    #[inline(always)]
    pub fn store(self, key: Key<M>, state: Portable) -> Stored {
        Stored::new(key.raw, self.role, self.function, state)
    }

    /// Its state is `(N::Stored, Then::State)`.
    pub const fn answer<N, Kind, F, A, R, Then>() -> Self
    where
        M: Takes<ByValue, F, R>,
        M::Form: Crossing,
        N: Calls<Kind, F, A, R>,
        A: InstanceOf<M::Arguments>,
        Then: Finish<R, ReplyOf<M>>,
    {
        Self {
            role: Role::Answer,
            function: run::<N, Kind, F, A, R, Then, ReplyOf<M>> as *const (),
            of: PhantomData,
        }
    }

    /// Its state is `(N::Stored, Then::State)`.
    pub const fn deferred<N, Kind, F, A, R, Then>() -> Self
    where
        M: Takes<ByValue, F, R>,
        N: Calls<Kind, F, A, R>,
        A: InstanceOf<M::Arguments>,
        Then: Finish<R, AnyFuture>,
    {
        Self {
            role: Role::Deferred,
            function: run::<N, Kind, F, A, R, Then, AnyFuture> as *const (),
            of: PhantomData,
        }
    }

    /// The code of an answer that sees no arguments. So only the result's type has to be free of
    /// borrows.
    pub const fn value(make: Run<(), ReplyOf<M>>) -> Self
    where
        M::Form: Crossing,
    {
        Self { role: Role::Value, function: make as *const (), of: PhantomData }
    }

    /// The code of a closure that gets a reference to each argument. Its state is
    /// `(F, Then::State)`.
    pub const fn look<N, F, A, R, Then>() -> Self
    where
        M: Takes<ByReference, F, R>,
        N: Calls<Repeated, F, A, R>,
        A: InstanceOf<M::Views> + Copy,
        Then: Finish<R, bool>,
    {
        fn look<N: Calls<Repeated, F, A, R>, F, A: Copy, R, Then: Finish<R, bool>>(
            state: &mut dyn Any,
            (views, _): (&Views<'_>, Question<'_>),
        ) -> bool {
            let Some((stored, rest)) = state.downcast_mut::<(N::Stored, Then::State)>() else {
                mismatch()
            };
            // SAFETY: this function is reached only through `Code::ask`, which has checked that the
            // key of `views` is `M`'s. So the tuple and `A` are both instances of `M::Views`, and
            // differ at most in their lifetimes. `Views` borrows the tuple for the whole call, and
            // `A` is `Copy`. The copy goes only to the closure, which accepts every instance, as
            // `Takes` promises.
            Then::finish(rest, N::call(stored, unsafe { *(views.tuple as *const A) }))
        }
        Self {
            role: Role::Look,
            function: look::<N, F, A, R, Then> as Look as *const (),
            of: PhantomData,
        }
    }

    /// The code of one check for each argument. Its state is the tuple `C`.
    pub const fn checks<C>() -> Self
    where
        M: Method<Descriptors: Opens>
            + Takes<ByReference, <<M as Method>::Descriptors as Opens>::Function, ()>,
        C: Checks<M::Descriptors>,
    {
        // `C::look` is unsafe to call, so this must meet its contract. It is reached only through
        // `Code::ask`, which checks that the views are `M`'s. And the `Takes` bound says that the
        // descriptors' function accepts `M`'s views.
        Self { role: Role::Look, function: C::look as *const (), of: PhantomData }
    }
}

impl<M: Method, F> Provisional<M, F> {
    pub const fn of(template: Template<M>) -> Self {
        Self(template, PhantomData)
    }

    /// Its state is `(N::Stored, ())`.
    pub const fn linked<N, Kind, A, R, P, Lifetimes, Q>() -> Self
    where
        M: Method<Link = Linked<P>>,
        N: Calls<Kind, F, A, R>,
        P: FnOnce(Lifetimes) -> Q,
        A: InstanceOf<Q, R>,
    {
        // The result's real lifetimes are the call's, and not those of `R`. So no other code may be
        // given it as an `R`.
        enum Untouched {}
        impl<R> Finish<R, R> for Untouched {
            type State = ();

            fn finish((): &mut (), result: R) -> R {
                result
            }
        }
        let function = run::<N, Kind, F, A, R, Untouched, R> as *const ();
        Self::of(Template { role: Role::Linked, function, of: PhantomData })
    }

    pub const fn checked(self) -> Template<M>
    where
        M: Takes<<M as Method>::Link, F, ()>,
    {
        self.0
    }
}
