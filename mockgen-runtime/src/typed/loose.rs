//! The values that a loose mock and `return_default` make up.

use crate::erased::{no_items, ready_with};
use crate::fixture::Inject;
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

/// `Rule` is inferred. It only keeps the impls apart, of which at most one applies to a type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no default to return",
    note = "a default is `Default::default()`, `Ok` of a default, or a mock of an `inject` trait",
    note = "give a value with `return_const` or `returning`"
)]
pub trait LooseValue<Rule> {
    /// A constant, so that `Default::default` itself can be the function.
    const MAKE: fn() -> Self;
}

pub struct ByDefault;
pub struct ByMock;
pub struct ByEmptiness;
pub struct Around<Rule>(PhantomData<Rule>);

macro_rules! rules {
    ($(<$($param:ident $(: [$($bound:tt)*])?),*> $rule:ty, $value:ty => $make:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($param $(: $($bound)*)?),*> LooseValue<$rule> for $value {
            const MAKE: fn() -> Self = $make;
        }
    )*};
}

rules! {
    <T: [Default]> ByDefault, T => T::default;
    <T: [LooseValue<R>], E, R> Around<R>, Result<T, E> => ok::<T, E, R>;
    <T: [Inject + ?Sized]> ByMock, Box<T> => mocked::<T, _>;
    <T: [Inject + ?Sized]> ByMock, Arc<T> => mocked::<T, _>;
    <T: [Inject + ?Sized]> ByMock, Rc<T> => mocked::<T, _>;
}

fn ok<T: LooseValue<Rule>, E, Rule>() -> Result<T, E> {
    Ok((T::MAKE)())
}

fn mocked<T: Inject + ?Sized, Pointer: From<Box<T>>>() -> Pointer {
    T::boxed(crate::mock::loose()).into()
}

impl<T> LooseValue<ByEmptiness> for Box<dyn Iterator<Item = T> + '_> {
    const MAKE: fn() -> Self = || no_items();
}

impl<T> LooseValue<ByEmptiness> for Box<dyn Iterator<Item = T> + Send + '_> {
    const MAKE: fn() -> Self = || no_items();
}

impl<T: LooseValue<R>, R> LooseValue<Around<R>> for Pin<Box<dyn Future<Output = T> + '_>> {
    const MAKE: fn() -> Self = || ready_with(T::MAKE);
}

impl<T: LooseValue<R>, R> LooseValue<Around<R>> for Pin<Box<dyn Future<Output = T> + Send + '_>> {
    const MAKE: fn() -> Self = || ready_with(T::MAKE);
}
