//! A value of any type, in a box that any thread may own.
//!
//! A mock is always `Send` and `Sync`, whatever a test gives it. So the box checks at run time
//! what the compiler would have.

use std::any::Any;
use std::cell::Cell;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::thread::{self, ThreadId};

/// Unlike `thread::current`, this still works while the thread's own variables are destroyed.
pub fn current_thread() -> ThreadId {
    thread_local! {
        static ID: Cell<Option<ThreadId>> = const { Cell::new(None) };
    }
    ID.with(|known| match known.get() {
        Some(id) => id,
        None => {
            let id = thread::current().id();
            known.set(Some(id));
            id
        }
    })
}

pub struct Portable {
    /// `None` only while it is dropped.
    value: Option<Box<dyn Any>>,
    threads: Threads,
}

#[derive(Clone, Copy)]
enum Threads {
    /// It is `Send` and `Sync`.
    All,
    /// It is `Send`. Only this thread may share it, until another has it exclusively.
    OneAtATime(ThreadId),
    Only(ThreadId),
}

// SAFETY: the constructors' bounds make `threads` true of the value, and only `Threads::Only` holds
// one that is not `Send`. On any thread but its own, `get` and `get_mut` refuse that value, and
// `drop` leaks it. A `ThreadId` is never reused.
unsafe impl Send for Portable {}
// SAFETY: `get` is the only way to the value through `&self`. Unless the value is `Sync`, that
// succeeds on just one thread. Only `move_here` changes which, and it needs `&mut self`, so no
// reference from `get` is alive then.
unsafe impl Sync for Portable {}

// A value is never left half changed by mockgen itself.
impl UnwindSafe for Portable {}
impl RefUnwindSafe for Portable {}

impl Portable {
    pub fn shareable(value: Box<dyn Any + Send + Sync>) -> Self {
        Self { value: Some(value), threads: Threads::All }
    }

    pub fn sendable(value: Box<dyn Any + Send>) -> Self {
        Self { value: Some(value), threads: Threads::OneAtATime(current_thread()) }
    }

    pub fn confined(value: Box<dyn Any>) -> Self {
        Self { value: Some(value), threads: Threads::Only(current_thread()) }
    }

    /// Whether every thread may share the value.
    pub fn is_shareable(&self) -> bool {
        matches!(self.threads, Threads::All)
    }

    /// Whether this thread may have `&mut` of the value, or drop it.
    #[inline(always)]
    pub fn is_within_reach(&self) -> bool {
        match self.threads {
            Threads::Only(home) => home == current_thread(),
            _ => true,
        }
    }

    /// Returns `None` on a thread that may not have a shared reference to the value.
    pub fn get(&self) -> Option<&dyn Any> {
        match (self.threads, &self.value) {
            (Threads::OneAtATime(home) | Threads::Only(home), _) if home != current_thread() => {
                None
            }
            (_, Some(value)) => Some(&**value),
            (_, None) => None,
        }
    }

    /// `None` unless it [is within reach](Self::is_within_reach).
    pub fn get_mut(&mut self) -> Option<&mut dyn Any> {
        match (self.is_within_reach(), &mut self.value) {
            (true, Some(value)) => Some(&mut **value),
            _ => None,
        }
    }

    /// Lets this thread share the value, if it is `Send`.
    pub fn move_here(&mut self) {
        if let Threads::OneAtATime(home) = &mut self.threads {
            *home = current_thread();
        }
    }
}

impl Drop for Portable {
    fn drop(&mut self) {
        if !self.is_within_reach() {
            // Its destructor must not run here.
            std::mem::forget(self.value.take());
        }
    }
}

/// Chooses a constructor of [`Portable`] by type.
pub trait Reach<T> {
    fn boxed(value: T) -> Portable;
}

/// For values that are `Send` and `Sync`.
pub struct Shareable;
/// For values that are `Send`.
pub struct Sendable;
/// For any value.
pub struct Confined;

impl<T: Send + Sync + 'static> Reach<T> for Shareable {
    fn boxed(value: T) -> Portable {
        Portable::shareable(Box::new(value))
    }
}

impl<T: Send + 'static> Reach<T> for Sendable {
    fn boxed(value: T) -> Portable {
        Portable::sendable(Box::new(value))
    }
}

impl<T: 'static> Reach<T> for Confined {
    fn boxed(value: T) -> Portable {
        Portable::confined(Box::new(value))
    }
}
