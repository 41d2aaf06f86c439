//! Values that a mock owns and lends references to.
//!
//! A handle's [`Loans`] keep alive whatever was lent through it, and are ended only through
//! `&mut` of that handle. So by *loans* a lent reference outlives every change to the mock.

use super::call::{Ready, Run, Target};
use super::stored::Erased;
use super::{AnyThread, Lock, Stored, ThisThread};
use crate::thread::{self, ThreadKey};
use crate::typed::{Access, Shape};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::Arc;

/// Why a stored value cannot be used now.
#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    /// It is not `Send`, and belongs to another thread.
    WrongThread,
    /// It is not `Sync`, and is lent to another thread.
    NotSync,
    /// A reference to it may still be in use.
    Lent,
    /// A call on this thread is using it.
    InUse(ThreadKey),
}

/// A value with borrow checking at run time.
pub(crate) struct Variable {
    value: Erased,
    is_sync: bool,
    borrows: Lock<Borrows>,
}

// SAFETY: the value is reached only through a `Borrow`, and `Variable::borrow` grants one only on
// a thread that may touch the value, and beside others only if all are shared and either the
// value is `Sync` or all are on one thread.
unsafe impl Sync for Variable {}

#[derive(Default)]
struct Borrows {
    count: usize,
    /// How many of them are loans, which can outlast the call.
    lent: usize,
    is_exclusive: bool,
    last_thread: Option<ThreadKey>,
}

struct Borrow {
    variable: Arc<Variable>,
    is_loan: bool,
}

impl Variable {
    pub fn shareable<T: Send + Sync + 'static>(value: T) -> Arc<Self> {
        Self::new(Stored::new::<AnyThread>(value).erased, true)
    }

    pub fn unshared<T>(value: Stored<T>) -> Arc<Self> {
        Self::new(value.erased, false)
    }

    fn new(value: Erased, is_sync: bool) -> Arc<Self> {
        Arc::new(Self { value, is_sync, borrows: Lock::default() })
    }

    fn borrow(self: &Arc<Self>, is_exclusive: bool) -> Result<Borrow, Refusal> {
        self.value.get()?;
        let thread = thread::current();
        let mut borrows = self.borrows.lock();
        if let (1.., Some(holder)) = (borrows.count, borrows.last_thread) {
            let is_conflict = is_exclusive || borrows.is_exclusive;
            if is_conflict || (!self.is_sync && holder != thread) {
                return Err(match borrows.lent {
                    0 => Refusal::InUse(holder),
                    _ if is_conflict => Refusal::Lent,
                    _ => Refusal::NotSync,
                });
            }
        }
        borrows.count += 1;
        borrows.is_exclusive = is_exclusive;
        borrows.last_thread = Some(thread);
        Ok(Borrow { variable: Arc::clone(self), is_loan: false })
    }

    /// `T` must be the type that the variable was made with.
    pub fn guard<T>(self: &Arc<Self>, is_exclusive: bool) -> Result<Real<T>, Refusal> {
        Ok(Real { borrow: self.borrow(is_exclusive)?, is_exclusive, of: PhantomData })
    }
}

impl Drop for Borrow {
    fn drop(&mut self) {
        let mut borrows = self.variable.borrows.lock();
        borrows.count -= 1;
        borrows.lent -= usize::from(self.is_loan);
    }
}

/// Everything that has been lent through one handle.
pub struct Loans {
    lent: Lock<Lent>,
    /// No other loans have had it, and it changes when these end. Never zero.
    term: u64,
}

impl Default for Loans {
    fn default() -> Self {
        Self { lent: Lock::default(), term: new_term() }
    }
}

fn new_term() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[derive(Default)]
struct Lent {
    borrows: Vec<Borrow>,
    fresh: Vec<Erased>,
}

/// # Safety
/// `owned` is a live `S::Owned`, borrowed as `S` needs until the caller's loans end.
unsafe fn lend<S: Shape<Out>, Out>(owned: *mut (), _: &Loans) -> Out {
    let owned = owned.cast::<S::Owned>();
    // SAFETY: passed on to the caller. By *loans*, `'static` ends with the borrow of the handle.
    S::lend(unsafe {
        if S::IS_EXCLUSIVE {
            Access::Unique(&mut *owned)
        } else {
            Access::Shared(&*owned)
        }
    })
}

impl Loans {
    pub(crate) fn end(&mut self) {
        self.term = new_term();
        let lent = self.lent.get_mut();
        lent.borrows.clear();
        lent.fresh.clear();
    }

    pub(crate) fn lend_fresh<S: Shape<Out>, Out>(&self, value: S::Owned) -> Out {
        let address = self.keep(Stored::new::<ThisThread>(value).erased);
        // SAFETY: the value was made on this thread just now, and nothing else refers to it.
        unsafe { lend::<S, Out>(address, self) }
    }

    fn keep(&self, value: Erased) -> *mut () {
        let address = value.address;
        self.lent.lock().fresh.push(value);
        address
    }

    fn hold(&self, mut borrow: Borrow, is_exclusive: bool) -> *mut () {
        let address = borrow.variable.value.address;
        let mut lent = self.lent.lock();
        // One shared loan covers all calls, which keeps memory flat.
        let is_held = |held: &Borrow| Arc::ptr_eq(&held.variable, &borrow.variable);
        if is_exclusive || !lent.borrows.iter().rev().any(is_held) {
            borrow.is_loan = true;
            borrow.variable.borrows.lock().lent += 1;
            lent.borrows.push(borrow);
        }
        address
    }
}

/// An answer that lends from a variable.
pub(crate) struct Lender {
    variable: Arc<Variable>,
    is_exclusive: bool,
    /// Lends the variable's value, which must be on loan first.
    lend: Ready,
    /// The term of some loans that share the variable, if it is `Sync`. Else zero.
    shared_for: AtomicU64,
}

impl Lender {
    /// The variable must hold an `S::Owned`, and `Out` be the method's return type.
    pub fn new<S: Shape<Out>, Out>(variable: Arc<Variable>) -> Self {
        let run = Run::Value(lend::<S, Out> as *const ());
        let lend = Ready(Target { run, state: variable.value.address });
        Self { variable, is_exclusive: S::IS_EXCLUSIVE, lend, shared_for: AtomicU64::new(0) }
    }

    /// `None` unless `loans` are known to share the variable already, and any thread may use it.
    /// An equal term shows that, since `Loans::end` changes the term before it lets go.
    #[inline(always)]
    pub fn lent_again(&self, loans: &Loans) -> Option<Ready> {
        match self.shared_for.load(Ordering::Acquire) == loans.term {
            true => Some(self.lend),
            false => None,
        }
    }

    /// The variable stays borrowed until `loans` end.
    pub(super) fn target(&self, loans: &Loans) -> Result<Target, Refusal> {
        loans.hold(self.variable.borrow(self.is_exclusive)?, self.is_exclusive);
        if self.variable.is_sync && !self.is_exclusive {
            self.shared_for.store(loans.term, Ordering::Release);
        }
        Ok(self.lend.0)
    }
}

/// The wrapped object, borrowed for one call. Only an `async fn` carries this to another thread,
/// and the object of a trait that has one is `Sync`.
pub struct Real<T> {
    borrow: Borrow,
    is_exclusive: bool,
    of: PhantomData<fn(T) -> T>,
}

impl<T> Real<T> {
    fn address(&self) -> *mut T {
        self.borrow.variable.value.address.cast()
    }

    /// Keeps the object borrowed for as long as the handle that owns `loans` is.
    pub fn lend(self, loans: &Loans) -> &T {
        // SAFETY: as in `deref`, and the borrow now lasts until `loans` end.
        unsafe { &*loans.hold(self.borrow, self.is_exclusive).cast() }
    }

    #[allow(clippy::mut_from_ref)]
    pub fn lend_mut(self, loans: &Loans) -> &mut T {
        assert!(self.is_exclusive);
        // SAFETY: as in `deref_mut`, and the borrow now lasts until `loans` end.
        unsafe { &mut *loans.hold(self.borrow, true).cast() }
    }
}

impl<T> Deref for Real<T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: the variable holds a `T`, and `self.borrow` excludes any other `&mut`.
        unsafe { &*self.address() }
    }
}

impl<T> DerefMut for Real<T> {
    fn deref_mut(&mut self) -> &mut T {
        assert!(self.is_exclusive);
        // SAFETY: the variable holds a `T`, and `self.borrow` is the only one.
        unsafe { &mut *self.address() }
    }
}
