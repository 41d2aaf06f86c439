//! Asking a concrete type whether it is `Debug`, can be copied, or has a default.
//!
//! Each question is two methods of one name. Method lookup tries the inherent one, whose bounds
//! are the question, before the trait's; or the one on `&self` before the one on `&mut self`.

use super::{Invariance, LooseValue, Shape};
use crate::erased::{Arg, Copier, Maker};
use std::fmt::Debug;
use std::marker::PhantomData;

pub struct ArgProbe<'a, T: ?Sized>(pub &'a T);
pub struct OutputProbe<T>(pub Invariance<T>);
pub struct LentProbe<S, Out>(pub PhantomData<(S, Out)>);

pub mod probes {
    pub use super::{
        HasConfinedCopy as _, HasDefault as _, LacksDefault as _, LacksTrait as _,
        LendsDefault as _,
    };
}

impl<T: Debug + ?Sized> ArgProbe<'_, T> {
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

impl<T> OutputProbe<T> {
    /// Makes the compiler check that the default was looked up for the very type returned.
    pub fn tie(output: T, _: &Self) -> T {
        output
    }
}

pub trait HasDefault<Rule> {
    fn loose(&self) -> &'static Maker;
}

impl<T: LooseValue<Rule>, Rule> HasDefault<Rule> for OutputProbe<T> {
    fn loose(&self) -> &'static Maker {
        const { Maker::of::<T, Rule>() }
    }
}

pub trait LendsDefault<Rule> {
    fn loose(&self) -> &'static Maker;
}

impl<S: Shape<Out, Owned: LooseValue<Rule>>, Out, Rule> LendsDefault<Rule> for LentProbe<S, Out> {
    fn loose(&self) -> &'static Maker {
        const { &Maker::lending::<S, Out, Rule>() }
    }
}

pub trait LacksDefault {
    fn loose(&mut self) -> &'static Maker;
}

impl<T> LacksDefault for OutputProbe<T> {
    fn loose(&mut self) -> &'static Maker {
        const { Maker::lacking::<T>() }
    }
}

impl<S, Out> LacksDefault for LentProbe<S, Out> {
    fn loose(&mut self) -> &'static Maker {
        const { Maker::lacking::<Out>() }
    }
}
