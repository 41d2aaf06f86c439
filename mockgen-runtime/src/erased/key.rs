//! Keys: values that are equal only if two marker types are the same type, lifetimes included.
//!
//! For a marker that is `'static`, its `TypeId` is enough. A `TypeId` cannot tell lifetimes apart,
//! so any other marker is identified by three things:
//!
//! - The mock's type. Each mock has a unique number, in an [`Owner`] that is invariant in that
//!   type.
//! - A `'static` tag, which stands for the method.
//! - The method's type arguments. Each has a `'static` bound, or a name that shows no lifetime.
//!
//! An impl of [`MethodOf`] has rustc check that these three determine the marker.

use super::borrow_free::{self, MayBorrow};
use super::{unique_number, Invariance, Method};
use std::any::TypeId;
use std::marker::PhantomData;
use std::ptr;

/// Two owners with one number have the same `O`, lifetimes included.
pub struct Owner<O> {
    number: u64,
    of: Invariance<O>,
}

impl Owner<()> {
    /// For static methods, whose calls come with no mock.
    pub const NONE: Self = Self { number: 0, of: PhantomData };
}

impl<O> Owner<O> {
    #[inline(always)]
    pub fn unique() -> Self {
        Self { number: unique_number(), of: PhantomData }
    }

    #[inline(always)]
    pub fn key<M: Keys<O>>(&self) -> Key<M> {
        Key { raw: RawKey { owner: self.number, identity: M::IDENTITY }, of: PhantomData }
    }
}

impl<O> Clone for Owner<O> {
    fn clone(&self) -> Self {
        Self { number: self.number, of: PhantomData }
    }
}

/// Identifies the method `M` of one mock.
#[repr(transparent)]
pub struct Key<M> {
    pub(super) raw: RawKey,
    pub(super) of: Invariance<M>,
}

impl<M: 'static> Key<M> {
    /// The `TypeId` identifies such a marker completely, so this key needs no owner.
    pub const STATIC: Self =
        Self { raw: RawKey { owner: 0, identity: StaticIdentity::<M>::OF }, of: PhantomData };
}

impl<M> Clone for Key<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Key<M> {}

#[derive(Clone, Copy)]
pub(super) struct RawKey {
    owner: u64,
    pub identity: &'static Identity,
}

impl RawKey {
    /// True only if the two markers are the same type, provided that one of the keys has passed
    /// [`Self::check_method`]. That key's type arguments have no lifetimes, so the other's cannot
    /// differ from them in one.
    #[inline(always)]
    pub fn has_method_of(&self, other: &Self) -> bool {
        self.owner == other.owner && self.identity.has_method_of(other.identity)
    }

    /// True only if the two markers have the same result, provided that one of the keys has passed
    /// [`Self::check_result`].
    pub fn has_result_of(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.identity, other.identity);
        self.owner == other.owner
            && (ptr::eq(ours, theirs) || (ours.result.id)() == (theirs.result.id)())
    }

    pub fn check_method(&self) -> Result<(), MayBorrow> {
        (self.identity.method.check)()
    }

    pub fn check_result(&self) -> Result<(), MayBorrow> {
        (self.identity.result.check)()
    }
}

/// The part of a key that depends on types alone.
#[derive(Clone, Copy)]
pub struct Identity {
    method: Part,
    result: Part,
    /// For reports: the marker's name, if it has type arguments to show.
    pub name: fn() -> &'static str,
}

#[derive(Clone, Copy)]
struct Part {
    /// Types that differ only in their lifetimes have the same id.
    id: fn() -> TypeId,
    check: fn() -> Result<(), MayBorrow>,
}

/// The identity of a marker that is `'static`.
pub struct StaticIdentity<M>(Invariance<M>);

impl<M: 'static> StaticIdentity<M> {
    pub const OF: &'static Identity = &Identity::of_static(TypeId::of::<M>, no_name);
}

impl Identity {
    const fn of_static(id: fn() -> TypeId, name: fn() -> &'static str) -> Self {
        let part = Part { id, check: <()>::check };
        Self { method: part, result: part, name }
    }

    /// Whether the markers' ids are equal. Both keys and the choice of a queue depend on this.
    /// Equal addresses are a shortcut; different ones prove nothing, since rustc may copy an
    /// identity.
    #[inline(always)]
    pub fn has_method_of(&self, other: &Self) -> bool {
        ptr::eq(self, other) || (self.method.id)() == (other.method.id)()
    }
}

mod sealed {
    use super::{Identity, MayBorrow};

    pub trait Proves<O, M> {
        const IDENTITY: &'static Identity;
    }

    pub trait Keys<O> {
        const IDENTITY: &'static Identity;
    }

    pub trait TypeArguments {
        fn check() -> Result<(), MayBorrow>;
    }
}
use sealed::TypeArguments;

/// This marker is a method of the mock type `O`, so a key can be made for it.
#[diagnostic::on_unimplemented(
    message = "this mock has no such method for these type arguments",
    note = "name the type arguments of one of the `impl` blocks in `mock!`"
)]
pub trait Keys<O>: Method + sealed::Keys<O> {}

#[diagnostic::do_not_recommend]
impl<O, M: Method<Proof: Proves<O, M>>> Keys<O> for M {}

#[diagnostic::do_not_recommend]
impl<O, M: Method<Proof: Proves<O, M>>> sealed::Keys<O> for M {
    const IDENTITY: &'static Identity = <M::Proof as sealed::Proves<O, M>>::IDENTITY;
}

/// A way to make the key of `M` on the mock type `O`.
pub trait Proves<O, M>: sealed::Proves<O, M> {}

impl<O, M, P: sealed::Proves<O, M>> Proves<O, M> for P {}

/// The marker is `'static`.
pub struct Static;

impl<O, M: 'static> sealed::Proves<O, M> for Static {
    const IDENTITY: &'static Identity = StaticIdentity::<M>::OF;
}

/// The marker is `'static`, and has type arguments for reports to show.
pub struct StaticInstance;

impl<O, M: 'static> sealed::Proves<O, M> for StaticInstance {
    const IDENTITY: &'static Identity =
        &Identity::of_static(TypeId::of::<M>, std::any::type_name::<M>);
}

fn no_name() -> &'static str {
    ""
}

/// The marker is determined by the mock, `Tag` and `Arguments`. Its result is determined by the
/// mock, `Tag` and `ResultArguments`. Both are lists such as `(Bounded<T>, (Unbounded<U>, ()))`.
pub struct Generic<Tag, Arguments, ResultArguments>(Invariance<(Tag, Arguments, ResultArguments)>);

/// Says that this tag, the mock type `O` and `Arguments` determine a marker. Any impl that compiles
/// proves it, since rustc lets an associated type mention only what the impl's header fixes.
pub trait MethodOf<O, Arguments>: 'static {
    type Method;
}

/// As [`MethodOf`], for the form of the result.
pub trait ResultOf<O, Arguments>: 'static {
    type Form;
}

/// No marker is of this type, so its id is never that of a `'static` marker.
struct Tagged<Tag, Arguments>(Invariance<(Tag, Arguments)>);

impl<O, M: Method, Tag, Arguments: TypeArguments, ResultArguments: TypeArguments>
    sealed::Proves<O, M> for Generic<Tag, Arguments, ResultArguments>
where
    Tag: MethodOf<O, Arguments, Method = M> + ResultOf<O, ResultArguments, Form = M::Form>,
{
    const IDENTITY: &'static Identity = &Identity {
        method: Part { id: typeid::of::<Tagged<Tag, Arguments>>, check: Arguments::check },
        result: Part {
            id: typeid::of::<Tagged<Tag, ResultArguments>>,
            check: ResultArguments::check,
        },
        name: std::any::type_name::<M>,
    };
}

/// A type argument that is `'static` by its bounds.
pub struct Bounded<T: ?Sized>(Invariance<Box<T>>);
/// A type argument without that bound, whose name must show that it has no lifetime.
pub struct Unbounded<T: ?Sized>(Invariance<Box<T>>);

impl TypeArguments for () {
    fn check() -> Result<(), MayBorrow> {
        Ok(())
    }
}

impl<T: ?Sized + 'static, Rest: TypeArguments> TypeArguments for (Bounded<T>, Rest) {
    fn check() -> Result<(), MayBorrow> {
        Rest::check()
    }
}

impl<T: ?Sized, Rest: TypeArguments> TypeArguments for (Unbounded<T>, Rest) {
    fn check() -> Result<(), MayBorrow> {
        borrow_free::test::<T>().and_then(|()| Rest::check())
    }
}
