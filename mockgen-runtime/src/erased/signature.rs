//! What a method's marker type says about the closures that fit it.
//!
//! A closure must accept the arguments with every lifetime, or it could keep a short borrow.
//! Generic code cannot say "`F` is callable as the function type `P` is", because hidden lifetimes
//! can only be bound by writing the types out. So the macros here write them out twice.

use super::Invariance;

/// # Safety
/// Only `signature!` implements this, together with [`Takes`]. Both are `Sized`, or the object of
/// any subtrait would have them too.
pub unsafe trait Declared: Sized {
    /// Always a [`Sig`].
    type Sig;
}

/// # Safety
/// `F` can be called with whatever the function type that `List` selects can, and returns `R`.
pub unsafe trait Takes<List, F, R>: Sized {}

/// Selects [`Method::Arguments`].
pub struct ByValue;
/// Selects [`Method::Views`].
pub struct ByReference;

pub struct Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>(
    Invariance<(Arguments, Views, Link, Form, Descriptors, Timing, Proof)>,
);

/// An answering closure's result does not depend on the lifetimes of the call.
pub struct Unlinked;

// SAFETY: it selects no function type, and so claims nothing.
unsafe impl<M, F> Takes<Unlinked, F, ()> for M {}

/// The result does depend on them. `P` is `fn(Lifetimes) -> fn(Arguments) -> Result`, where the
/// first function binds the lifetimes that no argument has. For [`Takes`] it selects the second,
/// whose own result stands in for `R`.
pub struct Linked<P>(Invariance<P>);

/// Says in which type a result crosses from an answer to the call.
pub trait Crossing {
    type Reply;
}

pub type ReplyOf<M> = <<M as Method>::Form as Crossing>::Reply;

mod sealed {
    pub trait Method {}
}

/// A mocked method, as the first parameter of its builder names it.
#[diagnostic::on_unimplemented(
    message = "this mock has no such method for these type arguments",
    note = "name the type arguments of one of the `impl` blocks in `mock!`"
)]
pub trait Method: sealed::Method {
    /// What an answer receives, as a function type: `fn(u32, &str)`.
    type Arguments;
    /// What a matcher receives, as a function type: `fn(&u32, &str)`.
    type Views;
    #[doc(hidden)]
    type Link;
    #[doc(hidden)]
    type Form;
    #[doc(hidden)]
    type Descriptors;
    #[doc(hidden)]
    type Timing;
    #[doc(hidden)]
    type Proof;
}

// The seal has the bounds of the impl after it, so `Method` can have no other impls.
impl<M, Arguments, Views, Link, Form, Descriptors, Timing, Proof> sealed::Method for M where
    M: Declared<Sig = Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>>
{
}

#[diagnostic::do_not_recommend]
impl<M, Arguments, Views, Link, Form, Descriptors, Timing, Proof> Method for M
where
    M: Declared<Sig = Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>>,
{
    type Arguments = Arguments;
    type Views = Views;
    type Link = Link;
    type Form = Form;
    type Descriptors = Descriptors;
    type Timing = Timing;
    type Proof = Proof;
}

/// Equality of types. Through it a public impl can have a private type as an associated type.
pub trait Is {
    type It;
}

impl<T> Is for T {
    type It = T;
}

/// Declares a marker type's signature: its arguments, and what a matcher gets a reference to.
///
/// Every impl has the same marker, generics and predicates, so a name means the same in each. The
/// exceptions would be `__F` and `__R`; the first impl defines those by the very types that it is
/// given, so types that mention them do not compile (E0207). The first impl also covers every
/// marker that the others do, since coherence does not look through `Is`; so a second `signature!`
/// for a marker overlaps. `$predicates` can only add bounds: each `where` clause has its own before
/// them, and `one_item!` refuses tokens that end an impl early. No attribute is taken, since one
/// could rewrite a single impl.
///
/// A macro in a type is expanded once for each copy, and is assumed to give the same each time. Only
/// a procedural macro could do otherwise, and that could as well write `unsafe` code of its own.
#[doc(hidden)]
#[macro_export]
macro_rules! __signature {
    (
        impl[$($life:lifetime)*][$($T:ident)*][$($N:ident: $kind:ty),*] $marker:ty;
        for[$($call:lifetime)*] ($($argument:ty),*) ($($view:ty),*);
        $link:ty, $form:ty, $descriptors:ty, $timing:ty, $proof:ty;
        where $($predicates:tt)*
    ) => {
        // SAFETY: this is `signature!`.
        $crate::__private::one_item! { unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F, __R> $crate::__private::Declared for $marker
        where
            (
                $crate::__private::Sig<
                    for<$($call),*> fn($($argument),*), for<$($call),*> fn($(&$view),*),
                    $link, $form, $descriptors, $timing, $proof,
                >,
                (),
            ): $crate::__private::Is<It = (__F, __R)>,
            $($predicates)*
        {
            type Sig = __F;
        } }
        // SAFETY: the bound has the tokens of `Arguments`.
        unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F, __R> $crate::__private::Takes<$crate::__private::ByValue, __F, __R> for $marker
        where __F: for<$($call),*> $crate::__private::FnOnce($($argument),*) -> __R, $($predicates)* {}
        // SAFETY: the bound has the tokens of `Views`.
        unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F, __R> $crate::__private::Takes<$crate::__private::ByReference, __F, __R> for $marker
        where __F: for<$($call),*> $crate::__private::FnOnce($(&$view),*) -> __R, $($predicates)* {}
    };
}

/// Passes on exactly one item, so that the braces at its end are known to be its body.
#[doc(hidden)]
#[macro_export]
macro_rules! __one_item {
    ($item:item) => {
        $item
    };
}

/// Says which closures fit a method whose result borrows from the call. Both copies of the types
/// are in one impl. The second form is for a result with a lifetime that no argument has, which
/// the `FnOnce(..)` sugar forbids.
#[doc(hidden)]
#[macro_export]
macro_rules! __linked {
    (
        impl[$($life:lifetime)*][$($T:ident)*][$($N:ident: $kind:ty),*] $marker:ty;
        for[$($call:lifetime)*] ($($argument:ty),*) -> $output:ty;
        where $($predicates:tt)*
    ) => {
        // SAFETY: the bound has the tokens of the function type.
        unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F>
            $crate::__private::Takes<$crate::__private::Linked<fn(()) -> for<$($call),*> fn($($argument),*) -> $output>, __F, ()> for $marker
        where __F: for<$($call),*> $crate::__private::FnOnce($($argument),*) -> $output, $($predicates)* {}
    };
    (
        impl[$($life:lifetime)*][$($T:ident)*][$($N:ident: $kind:ty),*] $marker:ty;
        for[$($call:lifetime)*] $sugar:ident($($argument:ty),*) -> $output:ty;
        where $($predicates:tt)*
    ) => {
        // SAFETY: the bound has the tokens of the function type, and every trait in `sugar` is
        // `FnOnce` by another spelling. Types that elide a lifetime do not compile in the bound.
        // The function type is in a bound, since rustc cannot match one with a projection in a header.
        unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F, __P>
            $crate::__private::Takes<$crate::__private::Linked<__P>, __F, ()> for $marker
        where
            (for<$($call),*> fn(($(&$call (),)*)) -> fn($($argument),*) -> $output,): $crate::__private::Is<It = (__P,)>,
            __F: for<$($call),*> $crate::__private::sugar::$sugar<$($argument,)* $output>,
            $($predicates)*
        {}
    };
}
