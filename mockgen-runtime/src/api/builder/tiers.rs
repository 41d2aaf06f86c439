//! The builders again, for results that are lent from a value that is not `Send` and `Sync`.
//!
//! mockall takes any value there, and its mock is then only as `Send` and `Sync` as the value. Our
//! mocks are always both, so they must know which threads may use each value.
//!
//! Method lookup finds that out. The builder has a type parameter, its *tier*, and each tier has
//! the same methods with weaker bounds. If the bounds of one tier do not hold, lookup dereferences
//! the builder to the next.

use super::futures::Deferrable;
use super::places::HasPlace;
use super::values;
use super::well_formed::Returns;
use super::{
    edits, Answerable, AnsweredBy, AnsweredLaterBy, AnyThread, Asynchronous, BorrowsAs, Constant,
    Expectation, Valued, Variable,
};
use crate::api::Property;
use crate::engine::{Answer, Misuse};
use crate::erased::{Concurrent, Confined, Method, Once, Reach, Repeated, Sendable, Shareable};
use crate::types::{LooseValue, OnlyErr, OnlyOk, Owns, WholeResult};
use std::future::Future;
use std::ops::{Deref, DerefMut};

/// The lent value is `Send`, but not `Sync`.
pub struct OneThreadAtATime;
/// It is not `Send`.
pub struct OneThread;
/// The result is a `Result` whose error is not `Clone`, so only an `Ok` can be kept.
pub struct OkOnAnyThread;
/// Only an `Ok` can be kept, and that is not `Send` and `Sync`.
pub struct OkOnOneThread;
/// The last tier. The result refers to an unsized type whose owned form is not known, or nothing
/// can be lent at all.
pub struct AnyOwner;

macro_rules! next_tier {
    ($($from:ident => $to:ident),*) => {$(
        #[doc(hidden)]
        impl<M, N> Deref for Expectation<M, N, $from> {
            type Target = Expectation<M, N, $to>;

            fn deref(&self) -> &Self::Target {
                Expectation::from_ref(&self.0)
            }
        }

        #[doc(hidden)]
        impl<M, N> DerefMut for Expectation<M, N, $from> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                Expectation::from_mut(&mut self.0)
            }
        }
    )*};
}
next_tier! {
    AnyThread => OneThreadAtATime, OneThreadAtATime => OneThread, OneThread => OkOnAnyThread,
    OkOnAnyThread => OkOnOneThread, OkOnOneThread => AnyOwner
}

impl<M, N, Tier> Expectation<M, N, Tier> {
    #[track_caller]
    pub(super) fn answered(&mut self, answer: Result<Answer, Misuse>) -> &mut Expectation<M, N> {
        edits::answer(&self.0.value, answer);
        Expectation::from_mut(&mut self.0)
    }

    pub(super) fn first_tier(&mut self) -> &mut Expectation<M, N> {
        Expectation::from_mut(&mut self.0)
    }
}

macro_rules! kept_values {
    ($($Tier:ident: $Threads:ident),*) => {$(
        impl<M: Constant<$Threads> + Variable<$Threads> + Returns<Result = R>, N, R> Expectation<M, N, $Tier> {
            #[doc(hidden)]
            #[track_caller]
            pub fn return_const(&mut self, value: M::Owner) -> &mut Expectation<M, N> {
                self.answered(<M as Variable<$Threads>>::answer(self.0.key, value))
            }
        }

        impl<M: Variable<$Threads> + Returns<Result = R>, N, R> Expectation<M, N, $Tier> {
            #[doc(hidden)]
            #[track_caller]
            pub fn return_var(&mut self, value: M::Owner) -> &mut Expectation<M, N> {
                self.answered(M::answer(self.0.key, value))
            }
        }

        impl<M: Variable<$Threads, OnlyOk> + Returns<Result = R>, N, R> Expectation<M, N, $Tier> {
            #[doc(hidden)]
            #[track_caller]
            pub fn return_ok(&mut self, value: M::Owner) -> &mut Expectation<M, N> {
                self.answered(M::answer(self.0.key, value))
            }
        }
    )*};
}
kept_values!(OneThreadAtATime: Sendable, OneThread: Confined);

type OwnedResult<M> = <<M as Method>::Form as Owns<WholeResult>>::Owner;
type OwnedError<M> = <OwnedResult<M> as HasPlace<OnlyErr>>::Part;

macro_rules! kept_oks {
    ($($Tier:ident: $Threads:ident),*) => {$(
        impl<M: Variable<$Threads, OnlyOk, Form: Owns<WholeResult, Owner: HasPlace<OnlyErr>>> + Returns<Result = R>, N, R> Expectation<M, N, $Tier> {
            #[doc(hidden)]
            #[track_caller]
            pub fn return_var(&mut self, value: Result<M::Owner, OwnedError<M>>) -> &mut Expectation<M, N> {
                let value = value.or(Err(Misuse::ErrorNotClone));
                self.answered(value.and_then(|value| M::answer(self.0.key, value)))
            }

            #[doc(hidden)]
            #[track_caller]
            pub fn return_const(&mut self, value: Result<M::Owner, OwnedError<M>>) -> &mut Expectation<M, N> {
                self.return_var(value)
            }
        }
    )*};
}
kept_oks!(OkOnAnyThread: Shareable, OkOnOneThread: Confined);

impl<M: Answerable<Confined>, N> Expectation<M, N, OneThread> {
    #[doc(hidden)]
    #[track_caller]
    pub fn returning<F: Send + 'static, A>(&mut self, answer: F) -> &mut Expectation<M, N>
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A, Repeated, Confined>,
    {
        edits::repeated(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Sendable::boxed((answer, ()))),
        );
        self.first_tier()
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn return_once<F: Send + 'static, A>(&mut self, answer: F) -> &mut Expectation<M, N>
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A, Once, Confined>,
    {
        edits::once(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Sendable::boxed((Some(answer), ()))),
        );
        self.first_tier()
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn returning_concurrent<F: Send + Sync + 'static, A>(
        &mut self,
        answer: F,
    ) -> &mut Expectation<M, N>
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A, Concurrent, Confined>,
    {
        edits::concurrent(&self.0.value, const { Self::CODE.checked() }.stamp(self.0.key), answer);
        self.first_tier()
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn returning_async<F: Send + 'static, A, Fut>(
        &mut self,
        answer: F,
    ) -> &mut Expectation<M, N>
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A>,
        M: Asynchronous<<M as Answerable<Confined>>::Answer, Output = Fut::Output>
            + Deferrable<Fut::Output, Confined>,
        Fut: Future + Send + 'static,
    {
        let closure =
            M::closure::<F, A, Fut, Repeated, Sendable>(self.0.key, Sendable::boxed((answer, ())));
        edits::deferred(&self.0.value, closure);
        self.first_tier()
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn return_once_async<F: Send + 'static, A, Fut>(
        &mut self,
        answer: F,
    ) -> &mut Expectation<M, N>
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A, Once>,
        M: Asynchronous<<M as Answerable<Confined>>::Answer, Output = Fut::Output>
            + Deferrable<Fut::Output, Confined>,
        Fut: Future + Send + 'static,
    {
        let state = Sendable::boxed((Some(answer), ()));
        edits::deferred_once(
            &self.0.value,
            M::closure::<F, A, Fut, Once, Sendable>(self.0.key, state),
        );
        self.first_tier()
    }
}

impl<M: Returns<Result = R>, N, R> Expectation<M, N, OneThread> {
    #[doc(hidden)]
    #[track_caller]
    pub fn return_default<Rule>(&mut self) -> &mut Expectation<M, N>
    where
        M: Valued<Confined, Value: LooseValue<Rule>>,
    {
        self.answered(M::default(self.0.key, &self.0.value.mock.siblings))
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn return_from<T>(&mut self, property: &Property<T>) -> &mut Expectation<M, N>
    where
        M: Valued<Confined>,
        T: Clone + Into<M::Value> + Send + 'static,
    {
        self.answered(values::getter::<M, Confined, T>(self.0.key, property))
    }
}
