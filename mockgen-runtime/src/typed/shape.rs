//! Where the references are in a return type, and so what the mock must own to lend one.

use super::{At, Of};
use crate::lists::Gather;
use std::borrow::{Borrow, BorrowMut};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

/// A value that the mock keeps. `'static` stands for the borrow of the mock.
pub enum Access<T: 'static> {
    Shared(&'static T),
    Unique(&'static mut T),
}

impl<T> Access<T> {
    fn shared(self) -> &'static T {
        match self {
            Self::Shared(value) => value,
            Self::Unique(value) => value,
        }
    }

    fn unique(self) -> &'static mut T {
        match self {
            Self::Unique(value) => value,
            Self::Shared(_) => unreachable!("a shape with `&mut` in it is lent exclusively"),
        }
    }
}

/// Makes the return type `Out` by borrowing from its owned form.
pub trait Shape<Out> {
    type Owned: 'static;
    const IS_EXCLUSIVE: bool;

    fn lend(owned: Access<Self::Owned>) -> Out;
}

/// Each reference that this shape lends has, in the spelt return type, the call's own lifetime.
/// The macro sees only names, and an alias could have put a `&'static` there.
pub trait Fits<Spelling> {}

impl<S, Spelling: for<'call> At<'call>> Fits<Spelling> for S where
    S: for<'call> LendsFor<'call, Of<'call, Spelling>>
{
}

pub trait LendsFor<'call, Out> {}

impl<'call, T: ?Sized> LendsFor<'call, &'call T> for Ref {}
impl<'call, T: ?Sized> LendsFor<'call, &'call T> for RefDyn {}
impl<'call, T: ?Sized> LendsFor<'call, &'call mut T> for Mut {}
impl<'call, T: ?Sized> LendsFor<'call, &'call mut T> for MutDyn {}
impl<T> LendsFor<'_, T> for Cloned {}
impl<'call, S: LendsFor<'call, T>, T> LendsFor<'call, Option<T>> for InOption<S> {}
impl<'call, S: LendsFor<'call, T>, T> LendsFor<'call, Vec<T>> for InVec<S> {}
impl<'call, S: LendsFor<'call, T>, T, Z: LendsFor<'call, E>, E> LendsFor<'call, Result<T, E>>
    for InResult<S, Z>
{
}

/// A type that a reference can be lent to.
#[diagnostic::on_unimplemented(
    message = "a mock cannot own a `{Self}` to lend a reference to it",
    note = "a mock lends sized types, `str`, slices, `Path`, `OsStr`, `CStr` and `dyn Trait`"
)]
pub trait Lendable: 'static {
    type Owned: Borrow<Self>;
}

impl<T: 'static> Lendable for T {
    type Owned = T;
}

impl<T: 'static> Lendable for [T] {
    type Owned = Vec<T>;
}

macro_rules! lendable {
    ($($borrowed:ty => $owned:ty),*) => {$(
        impl Lendable for $borrowed {
            type Owned = $owned;
        }
    )*};
}
lendable!(str => String, Path => PathBuf, OsStr => OsString, CStr => CString);

/// `&T`
pub struct Ref;
/// `&mut T`
pub struct Mut;
/// `&dyn Trait`
pub struct RefDyn;
/// `&mut dyn Trait`
pub struct MutDyn;
/// A part that borrows nothing.
pub struct Cloned;
pub struct InOption<S>(PhantomData<S>);
pub struct InResult<OkShape, ErrShape>(PhantomData<(OkShape, ErrShape)>);
/// A `Result` that is only ever `Ok`, for an error that cannot be cloned.
pub struct InOk<S>(PhantomData<S>);
pub struct InVec<S>(PhantomData<S>);

impl<T: Lendable + ?Sized> Shape<&'static T> for Ref {
    type Owned = T::Owned;
    const IS_EXCLUSIVE: bool = false;

    fn lend(owned: Access<T::Owned>) -> &'static T {
        owned.shared().borrow()
    }
}

impl<T: Lendable<Owned: BorrowMut<T>> + ?Sized> Shape<&'static mut T> for Mut {
    type Owned = T::Owned;
    const IS_EXCLUSIVE: bool = true;

    fn lend(owned: Access<T::Owned>) -> &'static mut T {
        owned.unique().borrow_mut()
    }
}

impl<T: ?Sized> Shape<&'static T> for RefDyn {
    type Owned = Box<T>;
    const IS_EXCLUSIVE: bool = false;

    fn lend(owned: Access<Box<T>>) -> &'static T {
        owned.shared()
    }
}

impl<T: ?Sized> Shape<&'static mut T> for MutDyn {
    type Owned = Box<T>;
    const IS_EXCLUSIVE: bool = true;

    fn lend(owned: Access<Box<T>>) -> &'static mut T {
        owned.unique()
    }
}

impl<T: Clone + 'static> Shape<T> for Cloned {
    type Owned = T;
    const IS_EXCLUSIVE: bool = false;

    fn lend(owned: Access<T>) -> T {
        owned.shared().clone()
    }
}

impl<S: Shape<T>, T> Shape<Option<T>> for InOption<S> {
    type Owned = Option<S::Owned>;
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE;

    fn lend(owned: Access<Self::Owned>) -> Option<T> {
        match owned {
            Access::Shared(option) => option.as_ref().map(Access::Shared),
            Access::Unique(option) => option.as_mut().map(Access::Unique),
        }
        .map(S::lend)
    }
}

impl<S: Shape<T>, T, Z: Shape<E>, E> Shape<Result<T, E>> for InResult<S, Z> {
    type Owned = Result<S::Owned, Z::Owned>;
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE || Z::IS_EXCLUSIVE;

    fn lend(owned: Access<Self::Owned>) -> Result<T, E> {
        match owned {
            Access::Shared(Ok(value)) => Ok(S::lend(Access::Shared(value))),
            Access::Unique(Ok(value)) => Ok(S::lend(Access::Unique(value))),
            Access::Shared(Err(error)) => Err(Z::lend(Access::Shared(error))),
            Access::Unique(Err(error)) => Err(Z::lend(Access::Unique(error))),
        }
    }
}

impl<S: Shape<T>, T, E> Shape<Result<T, E>> for InOk<S> {
    type Owned = S::Owned;
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE;

    fn lend(owned: Access<S::Owned>) -> Result<T, E> {
        Ok(S::lend(owned))
    }
}

impl<S: Shape<T>, T> Shape<Vec<T>> for InVec<S> {
    type Owned = Vec<S::Owned>;
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE;

    fn lend(owned: Access<Self::Owned>) -> Vec<T> {
        match owned {
            Access::Shared(items) => items.iter().map(Access::Shared).map(S::lend).gather(),
            Access::Unique(items) => items.iter_mut().map(Access::Unique).map(S::lend).gather(),
        }
    }
}

macro_rules! tuple_shape {
    ($($S:ident $T:ident $part:ident),*) => {
        impl<'call, $($S: LendsFor<'call, $T>, $T),*> LendsFor<'call, ($($T,)*)> for ($($S,)*) {}

        impl<$($S: Shape<$T>, $T),*> Shape<($($T,)*)> for ($($S,)*) {
            type Owned = ($($S::Owned,)*);
            const IS_EXCLUSIVE: bool = $($S::IS_EXCLUSIVE)||*;

            fn lend(owned: Access<Self::Owned>) -> ($($T,)*) {
                match owned {
                    Access::Shared(($($part,)*)) => ($($S::lend(Access::Shared($part)),)*),
                    Access::Unique(($($part,)*)) => ($($S::lend(Access::Unique($part)),)*),
                }
            }
        }
    };
}
tuple_shape!(S0 T0 a);
tuple_shape!(S0 T0 a, S1 T1 b);
tuple_shape!(S0 T0 a, S1 T1 b, S2 T2 c);
tuple_shape!(S0 T0 a, S1 T1 b, S2 T2 c, S3 T3 d);
tuple_shape!(S0 T0 a, S1 T1 b, S2 T2 c, S3 T3 d, S4 T4 e);
tuple_shape!(S0 T0 a, S1 T1 b, S2 T2 c, S3 T3 d, S4 T4 e, S5 T5 f);
