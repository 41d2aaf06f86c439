//! Expectations for static methods and module functions, kept apart between threads.

use crate::builder::Expectation;
use crate::control::Control;
use crate::engine::{Core, Draft, Mode};
use crate::erased::Lock;
use crate::handle::Handle;
use crate::info::{Instance, MethodInfo};
use crate::lists::Gather;
use crate::methods::Methods;
use crate::received::Received;
use crate::report;
use crate::thread::{self, ThreadKey};
use std::cell::RefCell;
use std::marker::PhantomData;
use std::panic::{Location, RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::Arc;
use std::{fmt, ptr};

/// A thread's claim on a context: it made it, or entered it. The newest claim wins.
struct Binding {
    id: u64,
    method: &'static MethodInfo,
    thread: ThreadKey,
    core: Arc<Core>,
    created_at: &'static Location<'static>,
}

static BINDINGS: Lock<Vec<Binding>> = Lock::new(Vec::new());

thread_local! {
    /// Where this thread's last dropped context of each method was created.
    static DROPPED: RefCell<Vec<(&'static MethodInfo, &'static Location<'static>)>> =
        const { RefCell::new(Vec::new()) };
}

fn bind(
    method: &'static MethodInfo,
    core: &Arc<Core>,
    created_at: &'static Location<'static>,
) -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    let id = NEXT.fetch_add(1, Ordering::Relaxed);
    let binding =
        Binding { id, method, thread: thread::current(), core: Arc::clone(core), created_at };
    BINDINGS.lock().push(binding);
    id
}

/// The caller must hold the binding's core too, so that it is not dropped under the lock.
fn unbind(id: u64) {
    BINDINGS.lock().retain(|binding| binding.id != id);
}

fn own_core(method: &MethodInfo) -> Option<Arc<Core>> {
    let thread = thread::current();
    let is_own = |binding: &&Binding| binding.thread == thread && ptr::eq(binding.method, method);
    BINDINGS.lock().iter().rev().find(is_own).map(|binding| Arc::clone(&binding.core))
}

/// This thread's context, else the only live one; else where the live ones were created.
fn answering_core(method: &MethodInfo) -> Result<Arc<Core>, Vec<&'static Location<'static>>> {
    if let Some(core) = own_core(method) {
        return Ok(core);
    }
    let bindings = BINDINGS.lock();
    let live = || bindings.iter().filter(|binding| ptr::eq(binding.method, method));
    match live().next() {
        Some(first) if live().all(|other| Arc::ptr_eq(&other.core, &first.core)) => {
            Ok(Arc::clone(&first.core))
        }
        _ => Err(live().map(|binding| binding.created_at).gather()),
    }
}

/// The mock that answers a static call. If there is none, a stand-in that fails it and says why.
/// Its one method has the index 0.
pub fn static_mock(method: &'static MethodInfo) -> Handle {
    let core = answering_core(method).unwrap_or_else(|rivals| {
        let dropped = DROPPED.try_with(|dropped| {
            dropped.borrow().iter().find(|(own, _)| ptr::eq(*own, method)).map(|(_, at)| *at)
        });
        let absence = report::no_context(method, &rivals, dropped.ok().flatten());
        Arc::new(Core {
            absence: Some(absence),
            ..Core::new(std::slice::from_ref(method), Mode::Strict)
        })
    });
    Handle::on(core, false)
}

/// A mock module's `checkpoint`. It leaves alone the contexts of other threads, which belong to
/// other tests.
#[track_caller]
pub fn checkpoint_statics(methods: &'static Methods) {
    for core in methods.all().iter().filter_map(own_core) {
        core.checkpoint();
    }
}

/// Holds the expectations of one static method or module function, and verifies them when dropped.
///
/// `<method>_context()` returns a generated type that has `expect()` and dereferences to this.
/// A call is answered by the calling thread's context. A thread that has none uses the only live
/// one; if several are alive, [`enter`](Self::enter) says which.
pub struct Context {
    method: &'static MethodInfo,
    core: Arc<Core>,
    binding: u64,
    created_at: &'static Location<'static>,
}

impl UnwindSafe for Context {}
impl RefUnwindSafe for Context {}

impl Context {
    /// As in mockall, two contexts of one method on one thread are views of the same expectations.
    #[doc(hidden)]
    #[track_caller]
    pub fn __new(method: &'static MethodInfo) -> Self {
        let core = own_core(method)
            .unwrap_or_else(|| Arc::new(Core::new(std::slice::from_ref(method), Mode::Strict)));
        let created_at = Location::caller();
        Self { method, binding: bind(method, &core, created_at), core, created_at }
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn __expect<M, N, C>(&self, unbounded: &[&'static str]) -> Expectation<M, N, C> {
        Expectation::new(Draft::new(&self.core, 0, Some(&Instance::of::<M>()), unbounded))
    }

    #[doc(hidden)]
    pub fn __received<M, N>(&self) -> Received<'_, M, N> {
        Received::new(&self.core, 0, Some(&Instance::of::<M>()))
    }

    /// Verifies the expectations, and then drops them.
    #[track_caller]
    pub fn checkpoint(&self) {
        self.core.checkpoint();
    }

    /// Verifies, resets and questions this context as a whole.
    pub fn control(&self) -> Control<'_> {
        Control::new(&self.core)
    }

    /// Makes this context answer the calling thread until the guard is dropped.
    pub fn enter(&self) -> Entered<'_> {
        Entered { binding: bind(self.method, &self.core, self.created_at), context: PhantomData }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        let is_own = |binding: &Binding| Arc::ptr_eq(&binding.core, &self.core);
        unbind(self.binding);
        let is_last = !BINDINGS.lock().iter().any(is_own);
        if is_last {
            let _ = DROPPED.try_with(|dropped| {
                let mut dropped = dropped.borrow_mut();
                dropped.retain(|(method, _)| !ptr::eq(*method, self.method));
                dropped.push((self.method, self.created_at));
            });
        }
        self.core.checkpoint();
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Context").field(&self.method.path()).finish()
    }
}

/// Lends a [`Context`] to the thread that called [`Context::enter`].
#[derive(Debug)]
#[must_use = "the context is lent only while this guard lives: write `let _entered = context.enter();`"]
pub struct Entered<'a> {
    binding: u64,
    context: PhantomData<&'a Context>,
}

impl Drop for Entered<'_> {
    fn drop(&mut self) {
        unbind(self.binding);
    }
}
