//! Trait objects that yield a `T` but hold none, and so need not ask that `T` outlives them.
//!
//! Method lookup ignores lifetimes. A `T: 'a` here would not make a loose mock go without a
//! default; it would stop a mock with an unbounded `T` from compiling.

use std::future::{poll_fn, Future};
use std::mem::transmute;
use std::pin::Pin;
use std::task::Poll;

type Items<'a, T> = Box<dyn Iterator<Item = T> + Send + 'a>;
type Promise<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

pub(crate) fn no_items<'a, T>() -> Items<'a, T> {
    // SAFETY: only the object's lifetime changes, and it holds no data and has no destructor.
    unsafe { transmute::<Items<'_, T>, Items<'a, T>>(Box::new(std::iter::empty())) }
}

pub(crate) fn ready_with<'a, T>(make: fn() -> T) -> Promise<'a, T> {
    let future = Box::pin(poll_fn(move |_| Poll::Ready(make())));
    // SAFETY: only the object's lifetime changes. It holds just a function pointer, which is
    // called only through a type that names `T`, and so only while `T` is live.
    unsafe { transmute::<Promise<'_, T>, Promise<'a, T>>(future) }
}
