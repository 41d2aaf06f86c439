//! Type erasure: all the `unsafe` code in mockgen.
//!
//! The engine is not generic, so closures, arguments and results cross it as untyped pointers.
//! The proofs in this module rest on three invariants.
//!
//! **Same method.** What a builder erased for a method meets only calls of that method. A queue is
//! keyed by the method's index in its mock's table and by its marker's type id, and generated
//! code passes the marker's own arguments and return type. The key is blind to lifetimes, so: a
//! mock is invariant in its parameters; a static method's closure must accept every lifetime; and
//! a type argument that may hold a borrow gets no closure (`Draft::refuse_borrowing`).
//!
//! **Any lifetime.** A closure or predicate accepts its arguments with every lifetime (`Takes`,
//! `Views`, `Tests`), and its result is either valid for every lifetime (`Linked`) or `'static`
//! and shown covariant by generated code. So running it at one instantiation is running it at
//! the call's.
//!
//! **Loans.** A reference made from a handle's [`Loans`] is returned only by a method whose
//! signature ties it to the borrow of that handle.
//!
//! Generated code is the other party to all three, which is why its entry points are `__private`.

// See `borrow!`.
#![allow(clippy::transmute_ptr_to_ref)]

mod answer;
mod arg;
mod call;
mod hollow;
mod lend;
mod lock;
mod slot;
mod stored;

pub(crate) use answer::{Answer, Boxer, Producer, SharedAnswer};
pub use arg::{Arg, CallViewing, Copier};
pub(crate) use arg::{ArgTest, Copied, Observer};
pub(crate) use call::Ready;
pub use call::{default_of, Call, Maker, Polled, UNIT};
pub(crate) use hollow::{no_items, ready_with};
pub(crate) use lend::{Lender, Refusal, Variable};
pub use lend::{Loans, Real};
pub(crate) use lock::Lock;
pub(crate) use slot::{Held, Slot, Turn};
pub(crate) use stored::{AnyThread, Confined, Stored, ThisThread};

use crate::builder::Expectation;
use crate::engine::Draft;
use crate::handle::Handle;

/// Unsafe, as `&*pointer` is. A debug build puts checks for null and alignment around that, which
/// would be compiled for each of the user's closures and run on every call.
macro_rules! borrow {
    ($pointer:expr => $Ref:ty) => {
        std::mem::transmute::<*const (), $Ref>($pointer as *const ())
    };
}
use borrow;

/// Gives a draft the type of its method's builder.
pub(crate) fn as_builder<M, N, C, Tier>(draft: &mut Draft) -> &mut Expectation<M, N, C, Tier> {
    // SAFETY: `Expectation` is `repr(transparent)` over `Draft`.
    unsafe { &mut *(draft as *mut Draft as *mut Expectation<M, N, C, Tier>) }
}

/// This is compiled once for every method that a test arranges, so it neither calls `as_builder`
/// nor goes through a pointer, which would be checked.
#[track_caller]
#[allow(clippy::transmute_ptr_to_ptr)]
#[inline(always)]
pub fn expect<M, N, C>(handle: &mut Handle, method: usize) -> &mut Expectation<M, N, C> {
    // SAFETY: as in `as_builder`.
    unsafe { std::mem::transmute::<&mut Draft, _>(handle.plain_draft(method)) }
}

/// Changes which lending tier of a builder is in view.
pub(crate) fn with_tier<M, N, C, From, To>(
    builder: &Expectation<M, N, C, From>,
) -> &Expectation<M, N, C, To> {
    // SAFETY: both types are `repr(transparent)` over `Draft`.
    unsafe { &*std::ptr::from_ref(builder).cast() }
}
