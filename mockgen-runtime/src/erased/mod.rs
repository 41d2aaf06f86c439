//! Type erasure: all the `unsafe` code in mockgen. It imports nothing from the rest of the crate,
//! and no safe use of it reaches undefined behaviour, whatever the macro generates.
//!
//! The engine is not generic, so it holds each closure beside a function pointer whose type is
//! forgotten ([`Code`]). Giving the type back rests on three things:
//!
//! 1. **The key matched.** The types follow from the [`Key`], as rustc has checked (`key`).
//! 2. **One token list, written twice, means the same types.** `signature!` writes a method's
//!    arguments once as a function type and once as a bound on closures (`signature`).
//! 3. **The `type_name` test.** A type whose name shows no lifetime has none (`borrow_free`).
//!
//! Like `std::any::Any`, all three take rustc's word that a `'static` type hides no lifetime.
//!
//! The other files erase no types. They hold a thread check (`portable`), an arena (`arena`) and a
//! `repr(transparent)` cast (`keyed`), and each proof is complete in its file.

mod arena;
mod arity;
mod borrow_free;
mod call_key;
mod code;
mod key;
mod keyed;
mod per_argument;
mod portable;
mod signature;
mod template;

pub use arena::{Arena, Lendable};
pub(crate) use arity::for_each_arity;
pub use arity::{sugar, Args, Calls, Concurrent, InstanceOf, Once, Repeated};
pub use borrow_free::{if_static, IfStatic, MayBorrow};
pub use call_key::{CallKey, Called, StaticCall};
pub use code::{
    Answering, AnyFuture, AsDeferred, AsLinked, AsValue, Code, Question, Runs, Stored, Views,
};
pub use key::{
    Bounded, Generic, Identity, Key, Keys, MethodOf, Owner, ResultOf, Static, StaticIdentity,
    StaticInstance, Unbounded,
};
pub(crate) use keyed::keyed_wrapper;
pub use keyed::{Keyed, Unkeyed};
pub use per_argument::{Check, Checks, Open, Opened, Opens};
pub use portable::{current_thread, Confined, Portable, Reach, Sendable, Shareable};
pub use signature::{
    ByReference, ByValue, Crossing, Declared, Is, Linked, Method, ReplyOf, Sig, Takes, Unlinked,
};
pub use template::{Finish, Provisional, Template};

/// Never 0, and never the same twice.
pub fn unique_number() -> u64 {
    use std::sync::atomic::{AtomicU64, Ordering};
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Makes a type invariant in `T`, without owning one or taking on its auto traits.
pub type Invariance<T> = std::marker::PhantomData<fn(T) -> T>;
