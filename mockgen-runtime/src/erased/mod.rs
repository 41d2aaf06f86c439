//! Storing closures without their types, and giving the types back. All of mockgen's `unsafe` code
//! is here. It imports nothing from the rest of the crate, and no safe use of it reaches undefined
//! behaviour, whatever the macro generates.
//!
//! The engine is not generic. So it holds each closure beside a pointer to a function that can call
//! it, and the type of that pointer is forgotten ([`Code`]). A call casts the pointer back. That
//! cast is right because of three premises, which the `SAFETY` comments cite by name:
//!
//! 1. **Equal keys mean equal types.** A pointer is stored with the [`Key`] of its method, and is
//!    cast only by a call that has an equal key. `key.rs` shows that both then have the same types.
//! 2. **One token list, written twice, means the same types.** `signature!` writes a method's
//!    arguments once as a function type, and once as a bound on closures. So a closure that meets
//!    the bound accepts the arguments with every lifetime. See `signature.rs`.
//! 3. **A type whose name shows no lifetime has none.** Keys cannot tell lifetimes apart, so a type
//!    argument without a `'static` bound has its `type_name` tested. See `borrow_free.rs`.
//!
//! Like `std::any::Any`, all three take rustc's word that a `'static` type hides no lifetime.
//!
//! The other `unsafe` code erases no types, and has its whole proof in its own file: a thread check
//! (`portable.rs`), an arena (`arena.rs`) and casts between types of one layout (`keyed.rs`).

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

/// Returns a number that is never 0, and never the same twice.
pub fn unique_number() -> u64 {
    use std::sync::atomic::{AtomicU64, Ordering};
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Makes a type invariant in `T`, without owning one or taking on its auto traits.
pub type Invariance<T> = std::marker::PhantomData<fn(T) -> T>;
