//! Probes: finding out whether a type is `Debug`, or has a default, without failing to compile if
//! not.
//!
//! A probe has several methods or constants of one name. Lookup tries the inherent one first, and
//! skips it if its bounds do not hold. It then finds a trait's, which stands for "no". In the same
//! way, a method on `self` is tried before one on `&self` or `&mut self`. This works only where the
//! type is known, so it is done in generated code.

use super::call::{DefaultMaker, Make, MakeLoan};
use crate::engine::Argument;
use crate::erased::{Confined, Crossing, Invariance, Reach, Sendable, Shareable};
use crate::info::{DefaultKind, LentDefault, ResultInfo, Siblings};
use crate::types::{for_each_boxed_future, Keeps, LooseValue, Owns, WholeResult};
use std::any::type_name;
use std::fmt::Debug;
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::Poll;

pub struct ArgumentProbe<'a, 'b, T: ?Sized>(pub &'a &'b T);

impl<'a, T: Debug + ?Sized> ArgumentProbe<'a, '_, T> {
    pub fn argument(self) -> Argument<'a> {
        Argument::Shown(self.0)
    }
}

pub trait LacksDebug {
    fn argument(self) -> Argument<'static>;
}

impl<T: ?Sized> LacksDebug for ArgumentProbe<'_, '_, T> {
    fn argument(self) -> Argument<'static> {
        Argument::Opaque(type_name::<T>)
    }
}

pub const UNIT: DefaultMaker<Make<()>> = DefaultMaker {
    make: Make(|_| ()),
    info: &ResultInfo { type_name: type_name::<()>, default: DefaultKind::Unit },
};

fn no_default<From, T>(_: &From) -> T {
    unreachable!("the engine falls back only to a default that the call came with")
}

pub struct DefaultProbe<T, Rule>(Invariance<(T, Rule)>);

impl<T: LooseValue<Rule>, Rule> DefaultProbe<T, Rule> {
    pub const DEFAULT: DefaultMaker<Make<T>> = DefaultMaker {
        make: Make(T::make),
        info: &ResultInfo {
            type_name: type_name::<T>,
            default: DefaultKind::Made { future_output: T::FUTURE_OUTPUT },
        },
    };
}

pub trait LacksDefault<T> {
    const DEFAULT: DefaultMaker<Make<T>> = DefaultMaker {
        make: Make(no_default::<Siblings, T>),
        info: &ResultInfo { type_name: type_name::<T>, default: DefaultKind::None },
    };
}

impl<T> LacksDefault<T> for DefaultProbe<T, ()> {}

/// For a method that returns the reference `T`: finds out whether its owned form has a default to
/// lend.
pub struct LentProbe<Form, T, Rule>(Invariance<(Form, T, Rule)>);

type LentDefaultMaker<Form> = DefaultMaker<MakeLoan<<Form as Crossing>::Reply>>;

/// The form's default, boxed as `Threads` says.
pub trait LendsDefault<Threads, T, Rule>: Crossing {
    const DEFAULT: LentDefaultMaker<Self>;
}

impl<Form, Threads: Reach<Owner>, T, Rule, Owner: LooseValue<Rule>> LendsDefault<Threads, T, Rule>
    for Form
where
    Form: Owns<WholeResult, Owner = Owner> + Keeps<WholeResult, Owner>,
{
    const DEFAULT: LentDefaultMaker<Form> = DefaultMaker {
        make: MakeLoan(Form::lending),
        info: &ResultInfo {
            type_name: type_name::<T>,
            default: DefaultKind::Lent(LentDefault {
                make: boxed_default::<Threads, Owner, Rule>,
                is_exclusive: Form::IS_EXCLUSIVE,
            }),
        },
    };
}

fn boxed_default<Threads: Reach<T>, T: LooseValue<Rule>, Rule>(
    siblings: &Siblings,
) -> crate::erased::Portable {
    Threads::boxed(T::make(siblings))
}

impl<Form, T, Rule> LentProbe<Form, T, Rule> {
    pub const NEW: Self = Self(PhantomData);
}

impl<Form: LendsDefault<Shareable, T, Rule>, T, Rule> LentProbe<Form, T, Rule> {
    pub fn lent_default(self) -> LentDefaultMaker<Form> {
        Form::DEFAULT
    }
}

pub trait SendableDefault<Form: Crossing> {
    fn lent_default(self) -> LentDefaultMaker<Form>;
}

impl<Form: LendsDefault<Sendable, T, Rule>, T, Rule> SendableDefault<Form>
    for LentProbe<Form, T, Rule>
{
    fn lent_default(self) -> LentDefaultMaker<Form> {
        Form::DEFAULT
    }
}

pub trait ConfinedDefault<Form: Crossing> {
    fn lent_default(&self) -> LentDefaultMaker<Form>;
}

impl<Form: LendsDefault<Confined, T, Rule>, T, Rule> ConfinedDefault<Form>
    for LentProbe<Form, T, Rule>
{
    fn lent_default(&self) -> LentDefaultMaker<Form> {
        Form::DEFAULT
    }
}

pub trait LacksLentDefault<Form: Crossing> {
    fn lent_default(&mut self) -> LentDefaultMaker<Form>;
}

impl<Form: Crossing, T> LacksLentDefault<Form> for LentProbe<Form, T, ()> {
    fn lent_default(&mut self) -> LentDefaultMaker<Form> {
        DefaultMaker {
            make: MakeLoan(|borrow| no_default(&borrow)),
            info: DefaultProbe::<T, ()>::DEFAULT.info,
        }
    }
}

/// Finds out whether `T` is a boxed future or a `Poll`. If so, `return_pending` can make one with
/// the call's own lifetimes.
pub struct PendingProbe<T>(Invariance<T>);

macro_rules! pending {
    ([$($auto:tt)*] $bound:tt) => {
        impl<'a, T> PendingProbe<Pin<Box<dyn Future<Output = T> $($auto)* + 'a>>> {
            pub const PENDING: Option<fn() -> Pin<Box<dyn Future<Output = T> $($auto)* + 'a>>> =
                Some(|| Box::pin(std::future::poll_fn(|_| Poll::Pending)));
        }
    };
}
for_each_boxed_future!(pending);

impl<T> PendingProbe<Poll<T>> {
    pub const PENDING: Option<fn() -> Poll<T>> = Some(|| Poll::Pending);
}

pub trait LacksPending<T> {
    const PENDING: Option<fn() -> T> = None;
}

impl<T> LacksPending<T> for PendingProbe<T> {}
