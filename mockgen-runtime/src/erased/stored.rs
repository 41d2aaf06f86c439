//! Owning a value of a forgotten type, on any thread or on one.

use super::Refusal;
use crate::thread::{self, ThreadKey};
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};

trait Anything {}
impl<T> Anything for T {}

/// A boxed `T`, until it is erased.
pub(crate) struct Stored<T = ()> {
    pub(super) erased: Erased,
    of: PhantomData<fn(T) -> T>,
}

pub(super) struct Erased {
    value: *mut dyn Anything,
    /// The only thread that may touch the value, if it is not `Send`.
    home: Option<ThreadKey>,
}

// SAFETY: the value is `Send`, or else `get` and `drop` reach it on its home thread only.
unsafe impl Send for Erased {}

impl<T: 'static> Stored<T> {
    pub fn sendable(value: T) -> Self
    where
        T: Send,
    {
        Self { erased: Erased::new(Box::new(value), None), of: PhantomData }
    }

    pub fn confined(value: T) -> Self {
        Self { erased: Erased::new(Box::new(value), Some(thread::current())), of: PhantomData }
    }
}

impl Erased {
    fn new(value: Box<dyn Anything>, home: Option<ThreadKey>) -> Self {
        Self { value: Box::into_raw(value), home }
    }

    /// # Safety
    /// `T` must hold no borrow, although its type does not say `'static`, and be `Send` if
    /// `is_send`.
    pub unsafe fn unbounded<T>(value: T, is_send: bool) -> Self {
        let value: Box<dyn Anything + '_> = Box::new(value);
        // SAFETY: only the lifetime changes, and the caller vouches for it.
        let value =
            unsafe { std::mem::transmute::<Box<dyn Anything + '_>, Box<dyn Anything>>(value) };
        Self::new(value, (!is_send).then(thread::current))
    }

    /// The value's address, which does not change when `self` moves.
    pub fn address(&self) -> *mut () {
        self.value as *mut ()
    }

    /// The address, if this thread may use it.
    #[inline(always)]
    pub fn get(&self) -> Result<*mut (), Refusal> {
        match self.home {
            Some(home) if home != thread::current() => Err(Refusal::WrongThread),
            _ => Ok(self.value as *mut ()),
        }
    }
}

impl Drop for Erased {
    fn drop(&mut self) {
        // On the wrong thread the value is leaked: its destructor must not run there.
        if self.get().is_ok() {
            // SAFETY: the pointer came from `Box::into_raw`, and `self` is its only owner.
            drop(unsafe { Box::from_raw(self.value) });
        }
    }
}

/// A future that is not `Send`, made `Send` by failing when it is polled on another thread.
pub(crate) struct Confined<F>(Stored<F>);

impl<F: Future + 'static> Confined<F> {
    pub fn new(future: F) -> Self {
        Self(Stored::confined(future))
    }
}

impl<F: Future> Future for Confined<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        let Ok(future) = self.0.erased.get() else {
            panic!("a future from `returning_async_st` was moved to another thread; use `returning_async`");
        };
        // SAFETY: the box holds an `F`, `self` is borrowed uniquely, and the future stays at this
        // address until it is dropped there or leaked.
        unsafe { Pin::new_unchecked(&mut *future.cast::<F>()) }.poll(cx)
    }
}
