//! Copying arguments for a mock that records. A copy outlives the call, so it must hold no borrow.

use crate::api::Viewer;
use crate::engine::{Argument, Recorded};
use crate::erased::{if_static, Confined, IfStatic, Invariance, Reach, Sendable};
use crate::types::{Pointer, StaticOf};
use std::any::Any;
use std::borrow::Borrow;
use std::marker::PhantomData;
use std::sync::Arc;

pub type Copied = Option<Recorded>;

/// The type in `fn(&()) -> *const T`, with `'static` for any lifetimes that it hides.
pub type Viewed<S> = <StaticOf<S> as Pointer>::Target;

/// Finds out whether a `T` can be copied, and whether the copy is `Send`. `probes.rs` explains the
/// technique.
pub struct CopyProbe<T: ?Sized>(Invariance<Box<T>>);

/// Copies a `T`, if that has no lifetime in it.
pub struct Copier<T: ?Sized, Threads>(Invariance<(Box<T>, Threads)>);

/// The type has no `Clone`.
pub struct NoCopier<T: ?Sized>(Invariance<Box<T>>);

impl<T: ?Sized> CopyProbe<T> {
    pub const NEW: Self = Self(PhantomData);

    /// For a type that is inferred from an argument.
    pub fn of(_: &T) -> Self {
        Self::NEW
    }
}

impl<T: ToOwned<Owned: Send> + ?Sized> CopyProbe<T> {
    pub fn copier(self) -> Copier<T, Sendable> {
        Copier(PhantomData)
    }
}

pub trait ConfinedCopy<T: ?Sized>: Sized {
    fn copier(self) -> Copier<T, Confined> {
        Copier(PhantomData)
    }
}

impl<T: ToOwned + ?Sized> ConfinedCopy<T> for CopyProbe<T> {}

pub trait LacksCopy<T: ?Sized> {
    fn copier(&self) -> NoCopier<T> {
        NoCopier(PhantomData)
    }
}

impl<T: ?Sized> LacksCopy<T> for CopyProbe<T> {}

/// What a probe found.
pub trait Copying<T: ?Sized> {
    fn function() -> Option<fn(&T) -> Copied>
    where
        T: 'static;
}

impl<T: ?Sized> Copying<T> for NoCopier<T> {
    fn function() -> Option<fn(&T) -> Copied>
    where
        T: 'static,
    {
        None
    }
}

impl<T: ToOwned<Owned: Send> + ?Sized> Copying<T> for Copier<T, Sendable> {
    fn function() -> Option<fn(&T) -> Copied>
    where
        T: 'static,
    {
        Some(record::<T, Sendable>)
    }
}

impl<T: ToOwned + ?Sized> Copying<T> for Copier<T, Confined> {
    fn function() -> Option<fn(&T) -> Copied>
    where
        T: 'static,
    {
        Some(record::<T, Confined>)
    }
}

fn record<T: ToOwned + ?Sized + 'static, Threads: Reach<T::Owned>>(argument: &T) -> Copied {
    let viewer: Viewer<T> = |copy| copy.downcast_ref::<T::Owned>().map(Borrow::borrow);
    Some(Recorded {
        copy: Threads::boxed(argument.to_owned()),
        viewer: Arc::new(viewer),
        printer: None,
    })
}

/// Generated code passes a closure that knows whether `T` is `Debug`.
type Show<T> = for<'a> fn(&'a &'a T) -> Argument<'a>;

fn printable<T: ?Sized + 'static>(mut recorded: Recorded, show: Show<T>) -> Copied {
    let view: Viewer<T> = *recorded.viewer.downcast_ref()?;
    recorded.printer = Some(Box::new(move |copy, print| {
        view(copy).iter().for_each(|argument| print(show(argument)))
    }));
    Some(recorded)
}

/// Copies an argument whose type shows no borrow, unless it hides one. `P` is `fn(&T) -> Copied`,
/// written with the user's tokens. A hidden lifetime would make that a different type from the one
/// written here, which the downcast detects.
pub fn copy<P, T: ?Sized + 'static, C: Copying<T>, A>(_: C, argument: A, show: Show<T>) -> Copied
where
    P: Fn(A) -> Copied + 'static,
{
    printable((&C::function()? as &dyn Any).downcast_ref::<P>()?(argument)?, show)
}

/// For an argument whose type has a parameter that may not be `'static`.
pub fn copy_tested<T: ?Sized, C: Copying<T>>(_: C, argument: &T, show: Show<T>) -> Copied {
    struct Copy<'a, T: ?Sized, C>(&'a T, Show<T>, PhantomData<C>);
    impl<T: ?Sized, C: Copying<T>> IfStatic<T> for Copy<'_, T, C> {
        type Output = Copied;

        fn run(self) -> Copied
        where
            T: 'static,
        {
            printable(C::function()?(self.0)?, self.1)
        }
    }
    if_static(Copy::<T, C>(argument, show, PhantomData)).ok()?
}
