//! Owning a value of a forgotten type, on any thread or on one.

use super::Refusal;
use crate::thread::{self, ThreadKey};
use std::alloc::{self, Layout};
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::{mem, ptr};

/// Which threads may touch a stored `T`. Only what holds no borrow is stored.
pub(crate) trait Reach<T> {
    const IS_SEND: bool;
}

pub(crate) enum AnyThread {}
pub(crate) enum ThisThread {}

impl<T: Send + 'static> Reach<T> for AnyThread {
    const IS_SEND: bool = true;
}

impl<T: 'static> Reach<T> for ThisThread {
    const IS_SEND: bool = false;
}

/// All that owning a value needs to know of its type. As a constant, it costs a user's crate no
/// code, where a `Box<dyn Trait>` costs several functions for each closure.
pub(super) struct Storage {
    pub size: usize,
    pub align: usize,
    pub drop: Option<*const ()>,
    pub is_send: bool,
}

// SAFETY: `drop` is a function pointer.
unsafe impl Sync for Storage {}

pub(super) trait MayNeedDrop: Sized {
    const NEEDS_DROP: bool = mem::needs_drop::<Self>();
}

impl<T> MayNeedDrop for T {}

// These are macros because a generic function is compiled again for each of the user's types, and
// a `const fn` is interpreted again.

/// The [`Storage`] of `$T`.
macro_rules! storage {
    ($T:ty, $is_send:expr) => {
        $crate::erased::stored::Storage {
            size: size_of::<$T>(),
            align: align_of::<$T>(),
            drop: match <$T as $crate::erased::stored::MayNeedDrop>::NEEDS_DROP {
                true => Some(std::ptr::drop_in_place::<$T> as *const ()),
                false => None,
            },
            is_send: $is_send,
        }
    };
}

/// Unsafe. Hands the variable `$value` to a `moved_from` function, with the constant `$about`,
/// which must hold the storage of its type. That type must hold no borrow.
macro_rules! give {
    ($value:ident: $T:ty => $moved_from:path, $about:expr) => {{
        let erased = $moved_from(&raw const $value as *const (), const { &$about });
        #[allow(forgetting_copy_types)]
        if <$T as $crate::erased::stored::MayNeedDrop>::NEEDS_DROP {
            std::mem::forget::<$T>($value);
        }
        erased
    }};
}

/// Unsafe. Moves the variable `$value` into an [`Erased`]. `$T` must hold no borrow, and must be
/// `Send` if `$is_send`.
macro_rules! erase {
    ($value:ident: $T:ty, $is_send:expr) => {
        $crate::erased::stored::give!(
            $value: $T => Erased::moved_from,
            $crate::erased::stored::storage!($T, $is_send)
        )
    };
}
pub(super) use {erase, give, storage};

impl Storage {
    fn layout(&self) -> Layout {
        // SAFETY: they are the size and alignment of a type.
        unsafe { Layout::from_size_align_unchecked(self.size, self.align) }
    }
}

pub(super) struct Erased {
    /// Does not change when `self` moves.
    pub address: *mut (),
    storage: &'static Storage,
    /// The only thread that may touch the value, or `NOBODY` if it is `Send`.
    home: ThreadKey,
}

// SAFETY: the value is `Send`, or else it is reached only where `is_at_hand`.
unsafe impl Send for Erased {}

impl Erased {
    /// # Safety
    /// `source` is a value that `storage` describes. The caller forgets it before the result is used.
    // It cannot unwind, which spares each caller a landing pad.
    #[allow(improper_ctypes_definitions)]
    pub unsafe extern "C" fn moved_from(source: *const (), storage: &'static Storage) -> Self {
        let layout = storage.layout();
        let home = if storage.is_send { ThreadKey::NOBODY } else { thread::current() };
        let address = match layout.size() {
            0 => ptr::without_provenance_mut(layout.align()),
            // SAFETY: the size is not zero.
            _ => unsafe { alloc::alloc(layout) },
        };
        if address.is_null() {
            alloc::handle_alloc_error(layout);
        }
        // SAFETY: both places have the value's size, and one is new.
        unsafe { ptr::copy_nonoverlapping(source.cast(), address, layout.size()) };
        Self { address: address.cast(), storage, home }
    }

    /// Whether this thread may use the value.
    #[inline(always)]
    pub fn is_at_hand(&self) -> bool {
        matches!(self.home, ThreadKey::NOBODY) || self.home == thread::current()
    }

    /// The address, if this thread may use it.
    pub fn get(&self) -> Result<*mut (), Refusal> {
        if self.is_at_hand() {
            Ok(self.address)
        } else {
            Err(Refusal::WrongThread)
        }
    }
}

impl Drop for Erased {
    fn drop(&mut self) {
        // On the wrong thread the value is leaked: its destructor must not run there.
        if !self.is_at_hand() {
            return;
        }
        let _freed_even_on_a_panic = Allocation(self.address, self.storage.layout());
        if let Some(drop) = self.storage.drop {
            // SAFETY: `self` is the only owner of the value. `drop` takes a pointer to it, and thin
            // pointers are passed alike.
            unsafe { mem::transmute::<*const (), unsafe fn(*mut ())>(drop)(self.address) };
        }
    }
}

struct Allocation(*mut (), Layout);

impl Drop for Allocation {
    fn drop(&mut self) {
        if self.1.size() > 0 {
            // SAFETY: `moved_from` allocated it with this layout, and its value has been dropped.
            unsafe { alloc::dealloc(self.0.cast(), self.1) };
        }
    }
}

/// An [`Erased`] whose type is still known.
pub(crate) struct Stored<T> {
    pub(super) erased: Erased,
    of: PhantomData<fn(T) -> T>,
}

impl<T> Stored<T> {
    pub fn new<R: Reach<T>>(value: T) -> Self {
        // SAFETY: by `Reach`.
        Self { erased: unsafe { erase!(value: T, R::IS_SEND) }, of: PhantomData }
    }
}

/// A future that is not `Send`, made `Send` by failing when it is polled on another thread.
pub(crate) struct Confined<F>(Stored<F>);

impl<F: Future + 'static> Confined<F> {
    pub fn new(future: F) -> Self {
        Self(Stored::new::<ThisThread>(future))
    }
}

impl<F: Future> Future for Confined<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        let Ok(future) = self.0.erased.get() else {
            panic!("a future from `returning_async_st` was moved to another thread; use `returning_async`");
        };
        // SAFETY: the memory holds an `F`, `self` is borrowed uniquely, and the future stays at
        // this address until it is dropped there or leaked.
        unsafe { Pin::new_unchecked(&mut *future.cast::<F>()) }.poll(cx)
    }
}
