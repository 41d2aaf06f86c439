//! The traits that generated code implements for each method's marker type.

use super::{Replies, Values};
use std::marker::PhantomData;

/// Implemented by a method's marker type.
#[diagnostic::on_unimplemented(
    message = "this mock has no such method for these type arguments",
    note = "name the type arguments of one of the `impl` blocks in `mock!`"
)]
pub trait Method {
    /// Always a [`Sig`].
    type Sig;
}

/// `Args` is a tuple of view descriptors, and `Out` is `fn(&()) -> ReturnType`.
pub struct Sig<Args, Out, Form = super::Owned, Timing = super::Now>(
    PhantomData<(Args, Out, Form, Timing)>,
);

/// A [`Method`]'s signature, taken apart.
pub trait Signature {
    type Args;
    /// The return type, with `'static` for every lifetime that the call supplies.
    type Out;
    type Form;
    type Timing;
}

impl<M, Args, Spelling, Out, Form, Timing> Signature for M
where
    M: Method<Sig = Sig<Args, Spelling, Form, Timing>>,
    Spelling: FnOnce(&'static ()) -> Out,
{
    type Args = Args;
    type Out = Out;
    type Form = Form;
    type Timing = Timing;
}

/// A [`Signature`] with what an answering closure returns. Each bound that projects through a
/// marker is solved anew for every builder call, so `returning` asks for all of it at once.
pub trait Answerable {
    type Reply;
    type Out;
    type Form: Replies<Self::Out, Reply = Self::Reply>;
    type Timing;
}

impl<M, Args, Spelling, Out, Form, Timing> Answerable for M
where
    M: Method<Sig = Sig<Args, Spelling, Form, Timing>>,
    Spelling: FnOnce(&'static ()) -> Out,
    Form: Replies<Out>,
{
    type Reply = Form::Reply;
    type Out = Out;
    type Form = Form;
    type Timing = Timing;
}

/// What an answer given as a value is.
pub type Value<M> = <<M as Signature>::Form as Values<<M as Signature>::Out>>::Value;

/// `F` takes the method's arguments, whatever their lifetimes, and returns `R`.
///
/// The generated impl repeats the user's types in `FnOnce(..)` sugar. That is the only spelling
/// that keeps hidden lifetimes apart, and it is where a closure's types are inferred from.
pub trait Takes<F, R, Link = Free> {}

/// `F` takes a reference to each argument, whatever their lifetimes, and returns `R`.
pub trait Views<F, R> {}

/// The closure's result does not depend on the call's lifetimes.
pub struct Free;

/// The closure's result is tied to the call's lifetimes; the generated impl spells out how.
pub struct Linked;

/// Fills in the elided lifetimes of `T` in `fn(&()) -> T`, including those that are never spelt.
pub trait At<'a> {
    type Out;
}

impl<'a, F: FnOnce(&'a ()) -> T, T> At<'a> for F {
    // `T` would do, but could not be normalised under a `for<'a>`.
    type Out = F::Output;
}

pub type Of<'a, Spelling> = <Spelling as At<'a>>::Out;
pub type Static<Spelling> = Of<'static, Spelling>;

/// `|_, value| value` has this type only if the spelt type's lifetimes can be shortened.
pub type Covariant<Spelling> =
    for<'short, 'long> fn(&'short &'long (), Of<'long, Spelling>) -> Of<'short, Spelling>;

/// Makes a type invariant in `T` without owning one.
pub type Invariance<T> = PhantomData<fn(T) -> T>;

/// Equality of types. Through it an impl can have a private type as an associated type.
pub trait Is {
    type It;
}

impl<T> Is for T {
    type It = T;
}
