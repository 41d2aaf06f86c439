//! Asking a concrete type whether it is `Debug`, can be copied, or has a default.
//!
//! Each question is a pair of traits with one method name. Method lookup tries the one on the
//! probe, whose bounds are the question, before the one on a reference to it.

use super::{LooseValue, Shape};
use crate::erased::{Arg, Copier, Maker};
use std::fmt::Debug;
use std::marker::PhantomData;

pub struct ArgProbe<'a, T: ?Sized>(pub &'a T);
pub struct OutputProbe<T>(pub PhantomData<T>);
pub struct LentProbe<S, Out>(pub PhantomData<(S, Out)>);

/// What to return when nothing else answers, with the type that it is for.
pub struct Loose<T>(pub Maker, PhantomData<fn(T) -> T>);

impl<T> Loose<T> {
    /// Makes the compiler check that the default was looked up for the very type returned.
    pub fn tie(&self, output: T) -> T {
        output
    }
}

pub mod probes {
    pub use super::{
        HasCopy as _, HasDebug as _, HasDefault as _, LacksCopy as _, LacksDebug as _,
        LacksDefault as _, LendsDefault as _,
    };
}

pub trait HasDebug {
    fn arg(&self) -> Arg<'_>;
}

impl<T: Debug + ?Sized> HasDebug for ArgProbe<'_, T> {
    fn arg(&self) -> Arg<'_> {
        Arg::shown(&self.0)
    }
}

pub trait LacksDebug<'a> {
    fn arg(&self) -> Arg<'a>;
}

impl<'a, T: ?Sized> LacksDebug<'a> for &'a ArgProbe<'_, T> {
    fn arg(&self) -> Arg<'a> {
        Arg::opaque(&self.0)
    }
}

pub trait HasCopy {
    fn copier(&self) -> Option<Copier>;
}

impl<T: ToOwned<Owned: Send> + ?Sized> HasCopy for ArgProbe<'_, T> {
    fn copier(&self) -> Option<Copier> {
        Copier::of::<T>()
    }
}

pub trait LacksCopy {
    fn copier(&self) -> Option<Copier> {
        None
    }
}

impl<T: ?Sized> LacksCopy for &ArgProbe<'_, T> {}

pub trait HasDefault<T, Rule> {
    fn loose(&self) -> Loose<T>;
}

impl<T: LooseValue<Rule>, Rule> HasDefault<T, Rule> for OutputProbe<T> {
    fn loose(&self) -> Loose<T> {
        Loose(Maker::of::<T, Rule>(), PhantomData)
    }
}

pub trait LendsDefault<Out, Rule> {
    fn loose(&self) -> Loose<Out>;
}

impl<S: Shape<Out, Owned: LooseValue<Rule>>, Out, Rule> LendsDefault<Out, Rule>
    for LentProbe<S, Out>
{
    fn loose(&self) -> Loose<Out> {
        Loose(Maker::lending::<S, Out, Rule>(), PhantomData)
    }
}

pub trait LacksDefault<T> {
    fn loose(&self) -> Loose<T> {
        Loose(Maker::lacking::<T>(), PhantomData)
    }
}

impl<T> LacksDefault<T> for &OutputProbe<T> {}
impl<S, Out> LacksDefault<Out> for &LentProbe<S, Out> {}
