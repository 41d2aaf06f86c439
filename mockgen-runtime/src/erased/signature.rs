//! Which closures fit a mocked method.
//!
//! A closure must accept the arguments with every lifetime, or it could keep a short borrow.
//! Generic code cannot say "`F` can be called like the function type `P`", because a lifetime that
//! a type hides can be bound only by writing that type out. So `signature!` writes the types out
//! twice: as a function type, in [`Declared`], and as a bound on closures, in [`Takes`].

use super::Invariance;

/// Gives a marker its signature.
///
/// # Safety
/// Only `signature!` may implement this, together with [`Takes`]. Both traits ask for `Sized`,
/// since otherwise the `dyn` type of any subtrait would implement them too.
pub unsafe trait Declared: Sized {
    /// Always a [`Sig`].
    type Sig;
}

/// The closure `F` fits the method. `List` chooses one of the method's function types.
///
/// # Safety
/// `F` must accept every argument list that this function type accepts, and return `R`.
pub unsafe trait Takes<List, F, R>: Sized {}

/// Selects [`Method::Arguments`].
pub struct ByValue;
/// Selects [`Method::Views`].
pub struct ByReference;

pub struct Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>(
    Invariance<(Arguments, Views, Link, Form, Descriptors, Timing, Proof)>,
);

/// The result of an answering closure does not borrow from the call.
pub struct Unlinked;

// SAFETY: `Unlinked` chooses no function type, so this impl promises nothing about `F`.
unsafe impl<M, F> Takes<Unlinked, F, ()> for M {}

/// The result of an answering closure borrows from the call, so its lifetimes are *linked* to the
/// call's.
///
/// `P` is `fn(Lifetimes) -> fn(Arguments) -> Result`. The outer function only binds the lifetimes
/// that no argument has. As the `List` of [`Takes`], this chooses the inner function, and the
/// closure must return that function's result in place of `R`.
pub struct Linked<P>(Invariance<P>);

/// Names the *reply*: the type in which an answer's result travels back to the mocked method.
pub trait Crossing {
    type Reply;
}

pub type ReplyOf<M> = <<M as Method>::Form as Crossing>::Reply;

mod sealed {
    pub trait Method {}
}

/// The marker type of a mocked method, which is the first parameter of its `Expectation`.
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

/// `T: Is<It = U>` says that `T` and `U` are the same type. With such a bound, a public impl can
/// have a private type as its associated type.
pub trait Is {
    type It;
}

impl<T> Is for T {
    type It = T;
}

/// Declares a marker's signature: its arguments, and what a matcher gets a reference to.
///
/// This macro is safe to call with any input, for these reasons:
///
/// - Every impl has the same marker, generics and predicates, so a name means the same in each.
/// - The exceptions would be `__F` and `__R`. But the first impl defines those by the very types
///   that it is given, so types that mention them do not compile (E0207).
/// - A second `signature!` for one marker overlaps with the first. Coherence does not look through
///   `Is`, so the first impl covers every marker that the others do.
/// - `$predicates` can only add bounds. Each `where` clause has its own bounds before them, and
///   `one_item!` refuses tokens that would end an impl early.
/// - It takes no attribute, since one could rewrite a single impl.
///
/// A macro inside a type is expanded once for each copy, and is assumed to give the same each time.
/// Only a procedural macro could do otherwise, and that could as well write `unsafe` code of its
/// own.
#[doc(hidden)]
#[macro_export]
macro_rules! __signature {
    (
        impl[$($life:lifetime)*][$($T:ident)*][$($N:ident: $kind:ty),*] $marker:ty;
        for[$($call:lifetime)*] ($($argument:ty),*) ($($view:ty),*);
        $link:ty, $form:ty, $descriptors:ty, $timing:ty, $proof:ty;
        where $($predicates:tt)*
    ) => {
        // SAFETY: `Declared` asks to be implemented by `signature!`, together with `Takes`. The
        // macro's doc says why no input can make these three impls disagree.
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
        // SAFETY: `ByValue` chooses the first function type in the `Sig` above. The bound on `__F`
        // has the same binder and argument tokens, so `__F` accepts whatever that type does.
        unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F, __R> $crate::__private::Takes<$crate::__private::ByValue, __F, __R> for $marker
        where __F: for<$($call),*> $crate::__private::FnOnce($($argument),*) -> __R, $($predicates)* {}
        // SAFETY: `ByReference` chooses the second function type in the `Sig` above. The bound on
        // `__F` has the same binder and argument tokens, so `__F` accepts whatever that type does.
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
        // SAFETY: the function type in `Linked` and the bound on `__F` have the same binder,
        // argument and result tokens, in one impl. So `__F` accepts and returns whatever that type
        // does.
        unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F>
            $crate::__private::Takes<$crate::__private::Linked<fn(()) -> for<$($call),*> fn($($argument),*) -> $output>, __F, ()> for $marker
        where __F: for<$($call),*> $crate::__private::FnOnce($($argument),*) -> $output, $($predicates)* {}
    };
    (
        impl[$($life:lifetime)*][$($T:ident)*][$($N:ident: $kind:ty),*] $marker:ty;
        for[$($call:lifetime)*] $sugar:ident($($argument:ty),*) -> $output:ty;
        where $($predicates:tt)*
    ) => {
        // SAFETY: `__P` and the bound on `__F` have the same binder, argument and result tokens, in
        // one impl. Every trait in `sugar` has `FnOnce` as its supertrait, so `__F` accepts and
        // returns whatever `__P` does. An elided lifetime could mean different things in the two
        // places, but it does not compile in the bound.
        //
        // `__P` is given by `Is`, since rustc cannot match an impl header that has an associated
        // type inside a function type.
        unsafe impl<$($life,)* $($T,)* $(const $N: $kind,)* __F, __P>
            $crate::__private::Takes<$crate::__private::Linked<__P>, __F, ()> for $marker
        where
            (for<$($call),*> fn(($(&$call (),)*)) -> fn($($argument),*) -> $output,): $crate::__private::Is<It = (__P,)>,
            __F: for<$($call),*> $crate::__private::sugar::$sugar<$($argument,)* $output>,
            $($predicates)*
        {}
    };
}
