//! The values that a loose mock and `return_default` make up.

use super::for_each_boxed_future;
use crate::info::Siblings;
use std::any::type_name;
use std::future::{poll_fn, Future};
use std::marker::PhantomData;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Poll;

/// `dyn Trait`, for a trait with the `inject` option.
pub trait MockObject {
    /// A new loose mock of the trait. If the fixture has a mock of the trait already, a share of
    /// that.
    fn made_up(siblings: &Siblings) -> Box<Self>;
}

/// A type that a loose mock can make up. `Rule` is inferred: at most one applies to a type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no default to return",
    note = "a default is `Default::default()`, `Ok` of a default, or a mock of an `inject` trait",
    note = "give a value with `return_const` or `returning`"
)]
pub trait LooseValue<Rule> {
    /// If this is a future, the name of its output's type.
    #[doc(hidden)]
    const FUTURE_OUTPUT: Option<fn() -> &'static str> = None;
    #[doc(hidden)]
    fn make(siblings: &Siblings) -> Self;
}

/// The rule by which a value is made up with `Default`.
pub struct ByDefault;
pub struct ByMock;
pub struct ByEmptiness;
pub struct Around<Rule>(PhantomData<Rule>);

macro_rules! rules {
    ($(<$($param:ident $(: [$($bound:tt)*])?),*> $rule:ty, $value:ty => |$siblings:pat_param| $make:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($param $(: $($bound)*)?),*> LooseValue<$rule> for $value {
            fn make($siblings: &Siblings) -> Self {
                $make
            }
        }
    )*};
}

// These iterators and futures are closures that hold no `T`, so they need no `T: 'a`. That matters
// because method lookup ignores lifetimes: it would choose such an impl for any `T`, and the mock
// would then not compile.
rules! {
    <T: [Default]> ByDefault, T => |_| T::default();
    <T: [LooseValue<R>], E, R> Around<R>, Result<T, E> => |siblings| Ok(T::make(siblings));
    <T: [MockObject + ?Sized]> ByMock, Box<T> => |siblings| T::made_up(siblings);
    <T: [MockObject + ?Sized]> ByMock, Arc<T> => |siblings| T::made_up(siblings).into();
    <T: [MockObject + ?Sized]> ByMock, Rc<T> => |siblings| T::made_up(siblings).into();
    <T> ByEmptiness, Box<dyn Iterator<Item = T> + '_> => |_| Box::new(std::iter::from_fn(|| None));
    <T> ByEmptiness, Box<dyn Iterator<Item = T> + Send + '_> => |_| Box::new(std::iter::from_fn(|| None));
    <T: [LooseValue<R>], R> Around<R>, Poll<T> => |siblings| Poll::Ready(T::make(siblings));
}

macro_rules! ready_future {
    ([$($auto:tt)*] $bound:tt) => {
        #[diagnostic::do_not_recommend]
        impl<T: LooseValue<R>, R> LooseValue<Around<R>> for Pin<Box<dyn Future<Output = T> $($auto)* + '_>> {
            const FUTURE_OUTPUT: Option<fn() -> &'static str> = Some(type_name::<T>);

            fn make(siblings: &Siblings) -> Self {
                let siblings = siblings.clone();
                Box::pin(poll_fn(move |_| Poll::Ready(T::make(&siblings))))
            }
        }
    };
}
for_each_boxed_future!(ready_future);
