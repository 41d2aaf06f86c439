//! Shapes: where the references are in a return type, and so what the mock must own in order to
//! lend it. The shape of `Option<&str>` is `InOption<Ref>`, and its owner is an `Option<String>`.

use crate::loans::Access;
use std::borrow::{Borrow, BorrowMut};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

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
/// A `Result` that is only ever `Ok`, so that its error need not be `Clone`.
pub struct InOk<S>(PhantomData<S>);
pub struct InVec<S>(PhantomData<S>);

/// A shape makes the result `Out` by borrowing from an `Owner`.
pub trait Lends<'loan, Owner, Out> {
    const IS_EXCLUSIVE: bool;

    fn lend(owner: Access<'loan, Owner>) -> Out;
}

/// The owner that a test gives for a result of type `Out`.
pub trait OwnedForm<Out> {
    type Owner: 'static;
}

/// Names the owned form of `Self`, such as `String` for `str`.
pub trait Ownable: 'static {
    type Owner;
    /// The owned form to lend `&mut Self` from. It differs where `Owner` lacks `BorrowMut`.
    type MutOwner;
}

impl<T: 'static> Ownable for T {
    type Owner = T;
    type MutOwner = T;
}

impl<T: 'static> Ownable for [T] {
    type Owner = Vec<T>;
    type MutOwner = Vec<T>;
}

macro_rules! ownable {
    ($($borrowed:ty => $owner:ty, $mut_owner:ty;)*) => {$(
        impl Ownable for $borrowed {
            type Owner = $owner;
            type MutOwner = $mut_owner;
        }
    )*};
}
ownable! {
    str => String, String;
    Path => PathBuf, Box<Path>;
    OsStr => OsString, Box<OsStr>;
    CStr => CString, Box<CStr>;
}

macro_rules! references {
    ($($Shared:ident, $Exclusive:ident: [$($bound:tt)*] => $Owner:ty, $MutOwner:ty;)*) => {$(
        impl<T: ?Sized + $($bound)*> OwnedForm<&T> for $Shared {
            type Owner = $Owner;
        }

        impl<T: ?Sized + $($bound)*> OwnedForm<&mut T> for $Exclusive {
            type Owner = $MutOwner;
        }

        impl<'loan, O: Borrow<T>, T: ?Sized> Lends<'loan, O, &'loan T> for $Shared {
            const IS_EXCLUSIVE: bool = false;

            fn lend(owner: Access<'loan, O>) -> &'loan T {
                owner.shared().borrow()
            }
        }

        impl<'loan, O: BorrowMut<T>, T: ?Sized> Lends<'loan, O, &'loan mut T> for $Exclusive {
            const IS_EXCLUSIVE: bool = true;

            fn lend(owner: Access<'loan, O>) -> &'loan mut T {
                owner.exclusive().borrow_mut()
            }
        }
    )*};
}

references! {
    Ref, Mut: [Ownable] => T::Owner, T::MutOwner;
    RefDyn, MutDyn: ['static] => Box<T>, Box<T>;
}

impl<T: 'static> OwnedForm<T> for Cloned {
    type Owner = T;
}

impl<'loan, T: Clone> Lends<'loan, T, T> for Cloned {
    const IS_EXCLUSIVE: bool = false;

    fn lend(owner: Access<'loan, T>) -> T {
        owner.shared().clone()
    }
}

impl<S: OwnedForm<T>, T> OwnedForm<Option<T>> for InOption<S> {
    type Owner = Option<S::Owner>;
}

impl<'loan, S: Lends<'loan, O, T>, O, T> Lends<'loan, Option<O>, Option<T>> for InOption<S> {
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE;

    fn lend(owner: Access<'loan, Option<O>>) -> Option<T> {
        let inner = match owner {
            Access::Shared(option) => option.as_ref().map(Access::Shared),
            Access::Exclusive(option) => option.as_mut().map(Access::Exclusive),
        };
        inner.map(S::lend)
    }
}

impl<S: OwnedForm<T>, T, Z: OwnedForm<E>, E> OwnedForm<Result<T, E>> for InResult<S, Z> {
    type Owner = Result<S::Owner, Z::Owner>;
}

impl<'loan, S: Lends<'loan, O, T>, O, T, Z: Lends<'loan, P, E>, P, E>
    Lends<'loan, Result<O, P>, Result<T, E>> for InResult<S, Z>
{
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE || Z::IS_EXCLUSIVE;

    fn lend(owner: Access<'loan, Result<O, P>>) -> Result<T, E> {
        match owner {
            Access::Shared(Ok(value)) => Ok(S::lend(Access::Shared(value))),
            Access::Exclusive(Ok(value)) => Ok(S::lend(Access::Exclusive(value))),
            Access::Shared(Err(error)) => Err(Z::lend(Access::Shared(error))),
            Access::Exclusive(Err(error)) => Err(Z::lend(Access::Exclusive(error))),
        }
    }
}

impl<S: OwnedForm<T>, T, E> OwnedForm<Result<T, E>> for InOk<S> {
    type Owner = S::Owner;
}

impl<'loan, S: Lends<'loan, O, T>, O, T, E> Lends<'loan, O, Result<T, E>> for InOk<S> {
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE;

    fn lend(owner: Access<'loan, O>) -> Result<T, E> {
        Ok(S::lend(owner))
    }
}

impl<S: OwnedForm<T>, T> OwnedForm<Vec<T>> for InVec<S> {
    type Owner = Vec<S::Owner>;
}

impl<'loan, S: Lends<'loan, O, T>, O, T> Lends<'loan, Vec<O>, Vec<T>> for InVec<S> {
    const IS_EXCLUSIVE: bool = S::IS_EXCLUSIVE;

    fn lend(owner: Access<'loan, Vec<O>>) -> Vec<T> {
        match owner {
            Access::Shared(items) => items.iter().map(Access::Shared).map(S::lend).collect(),
            Access::Exclusive(items) => {
                items.iter_mut().map(Access::Exclusive).map(S::lend).collect()
            }
        }
    }
}

macro_rules! tuple_shape {
    ($($S:ident $O:ident $T:ident $part:ident),*) => {
        impl<$($S: OwnedForm<$T>, $T),*> OwnedForm<($($T,)*)> for ($($S,)*) {
            type Owner = ($($S::Owner,)*);
        }

        impl<'loan, $($S: Lends<'loan, $O, $T>, $O, $T),*> Lends<'loan, ($($O,)*), ($($T,)*)> for ($($S,)*) {
            const IS_EXCLUSIVE: bool = $($S::IS_EXCLUSIVE)||*;

            fn lend(owner: Access<'loan, ($($O,)*)>) -> ($($T,)*) {
                match owner {
                    Access::Shared(($($part,)*)) => ($($S::lend(Access::Shared($part)),)*),
                    Access::Exclusive(($($part,)*)) => ($($S::lend(Access::Exclusive($part)),)*),
                }
            }
        }
    };
}
tuple_shape!(S0 O0 T0 a);
tuple_shape!(S0 O0 T0 a, S1 O1 T1 b);
tuple_shape!(S0 O0 T0 a, S1 O1 T1 b, S2 O2 T2 c);
tuple_shape!(S0 O0 T0 a, S1 O1 T1 b, S2 O2 T2 c, S3 O3 T3 d);
tuple_shape!(S0 O0 T0 a, S1 O1 T1 b, S2 O2 T2 c, S3 O3 T3 d, S4 O4 T4 e);
tuple_shape!(S0 O0 T0 a, S1 O1 T1 b, S2 O2 T2 c, S3 O3 T3 d, S4 O4 T4 e, S5 O5 T5 f);
