//! A lock for sections that are short and run no user code.
//!
//! It cannot be poisoned, and takes one atomic operation where `std`'s mutex takes two.
//! Unoptimised, it costs half of what the `spin` crate's does, and a call takes it twice.

use super::borrow;
use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU8, Ordering};

#[derive(Default)]
pub(crate) struct Lock<T> {
    state: AtomicU8,
    value: UnsafeCell<T>,
}

const FREE: u8 = 0;
const TAKEN: u8 = 1;

// SAFETY: the value is reached only through `&mut self` or the one guard.
unsafe impl<T: Send> Sync for Lock<T> {}

/// The marker makes it `Sync` only if `T` is.
pub(crate) struct Guard<'a, T>(&'a Lock<T>, PhantomData<&'a mut T>);

impl<T> Lock<T> {
    pub const fn new(value: T) -> Self {
        Self { state: AtomicU8::new(FREE), value: UnsafeCell::new(value) }
    }

    #[inline(always)]
    pub fn lock(&self) -> Guard<'_, T> {
        while self.state.swap(TAKEN, Ordering::Acquire) == TAKEN {
            std::thread::yield_now();
        }
        Guard(self, PhantomData)
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.value.get_mut()
    }
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: this is the only guard, and it is borrowed.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for Guard<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: this is the only guard, it is borrowed uniquely, and an `UnsafeCell` has the
        // address of its contents.
        unsafe { borrow!(&raw const self.0.value => &mut T) }
    }
}

impl<T> Drop for Guard<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.state.store(FREE, Ordering::Release);
    }
}
