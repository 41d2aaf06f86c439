//! Asking a concrete type whether it is `Debug`, can be copied, or has a default.
//!
//! Each question is two functions of one name. Lookup tries the inherent one, whose bounds
//! are the question, before the trait's; or the one on `&self` before the one on `&mut self`.

use super::{Invariance, LooseValue, Shape};
use crate::erased::{Arg, Copier, Maker};
use std::fmt::Debug;
use std::marker::PhantomData;

pub struct ArgProbe<'a, T: ?Sized>(pub &'a T);
pub struct DefaultProbe<T, Rule>(Invariance<(T, Rule)>);
pub struct LentProbe<S, Out, Rule>(PhantomData<(S, Out, Rule)>);

impl<T: Debug + ?Sized> ArgProbe<'_, T> {
    #[inline(always)]
    pub fn arg(&self) -> Arg<'_> {
        Arg::Shown(&self.0)
    }
}

impl<T: ToOwned<Owned: Send> + ?Sized> ArgProbe<'_, T> {
    pub fn copier(&self) -> Option<Copier> {
        Copier::sendable::<T>()
    }
}

pub trait HasConfinedCopy {
    fn copier(&self) -> Option<Copier>;
}

impl<T: ToOwned + ?Sized> HasConfinedCopy for ArgProbe<'_, T> {
    fn copier(&self) -> Option<Copier> {
        Copier::confined::<T>()
    }
}

pub trait LacksTrait {
    fn arg(&self) -> Arg<'_>;

    fn copier(&mut self) -> Option<Copier> {
        None
    }
}

impl<T: ?Sized> LacksTrait for ArgProbe<'_, T> {
    fn arg(&self) -> Arg<'_> {
        Arg::opaque(&self.0)
    }
}

/// The maker of a `T`, for a type whose lifetimes cannot be shortened.
pub struct Tied<T>(pub &'static Maker, Invariance<T>);

impl<T> Tied<T> {
    /// Makes the compiler check that the default was looked up for the very type returned.
    pub fn tie(&self, output: T) -> T {
        output
    }
}

impl<T: LooseValue<Rule>, Rule> DefaultProbe<T, Rule> {
    #[inline(always)]
    pub fn maker() -> &'static Maker {
        const { &Maker::of::<T, Rule>() }
    }

    pub fn tied() -> Tied<T> {
        Tied(Self::maker(), PhantomData)
    }
}

impl<S: Shape<Out, Owned: LooseValue<Rule>>, Out, Rule> LentProbe<S, Out, Rule> {
    #[inline(always)]
    pub fn maker() -> &'static Maker {
        const { &Maker::lending::<S, Out, Rule>() }
    }
}

pub trait LacksDefault {
    type Out;

    fn maker() -> &'static Maker {
        const { &Maker::lacking::<Self::Out>() }
    }

    fn tied() -> Tied<Self::Out> {
        Tied(Self::maker(), PhantomData)
    }
}

impl<T> LacksDefault for DefaultProbe<T, ()> {
    type Out = T;
}

impl<S, Out> LacksDefault for LentProbe<S, Out, ()> {
    type Out = Out;
}
