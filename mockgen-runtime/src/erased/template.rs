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

/// Makes something of a closure's result, with the help of some state.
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

/// A [`Template`], once the closure `F` is shown to suit the method's link.
pub struct Provisional<M, F>(Template<M>, Invariance<F>);

/// The state is the stored closure and what `Then` needs.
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

    /// As [`Self::stamp`]. A builder that hands its closure straight on, as it can here, needs no
    /// code for unwinding, which is slow to compile.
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

    /// An answer that sees no arguments, so only the result's type must be free of borrows.
    pub const fn value(make: Run<(), ReplyOf<M>>) -> Self
    where
        M::Form: Crossing,
    {
        Self { role: Role::Value, function: make as *const (), of: PhantomData }
    }

    /// A closure of all the views. Its state is `(F, Then::State)`.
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
            // SAFETY: `Code::ask` saw the key match, so this tuple and `A` are instances of one
            // function type, and by `Takes` the closure accepts every instance.
            Then::finish(rest, N::call(stored, unsafe { *(views.tuple as *const A) }))
        }
        Self {
            role: Role::Look,
            function: look::<N, F, A, R, Then> as Look as *const (),
            of: PhantomData,
        }
    }

    /// One check for each view. Its state is the tuple `C`.
    pub const fn checks<C>() -> Self
    where
        M: Method<Descriptors: Opens>
            + Takes<ByReference, <<M as Method>::Descriptors as Opens>::Function, ()>,
        C: Checks<M::Descriptors>,
    {
        // `Code::ask` will see the key match, and by `Takes` the views then suit the
        // descriptors for some lifetimes, which is all that `Checks::look` asks.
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
        // Nothing but the closure may see the result, whose lifetimes are not really `R`'s.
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
