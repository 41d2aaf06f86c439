//! The ways in which `args!` can compare an argument with a value.
//!
//! The way is chosen by method lookup, where the entry is written. Each way is a struct with a method
//! `compare`, and dereferences to the next. Lookup goes down that chain until the bounds hold.

use super::ItemsOf;
use predicates::Predicate;
use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, RangeBounds};
use std::path::{Path, PathBuf};

#[allow(missing_docs)]
pub struct Verdict<V> {
    pub is_match: bool,
    pub(super) wording: Wording<V>,
}

/// How a report says what the entry wants.
pub enum Wording<V> {
    Equal,
    Within,
    /// A predicate describes itself.
    Own(fn(&V, &mut fmt::Formatter<'_>) -> fmt::Result),
    AsWritten,
}

/// Defines the structs, in the order in which they are tried.
macro_rules! chain {
    ($Way:ident $(=> $Next:ident $(=> $Later:ident)*)?) => {
        /// An argument and a value that `args!` compares it with.
        pub struct $Way<'v, A: ?Sized, V> {
            /// `None` if only the wording is wanted.
            argument: Option<&'v A>,
            value: &'v V,
            $(next: $Next<'v, A, V>,)?
        }

        impl<'v, A: ?Sized, V> $Way<'v, A, V> {
            #[doc(hidden)]
            pub fn new(argument: Option<&'v A>, value: &'v V) -> Self {
                Self { argument, value, $(next: $Next::new(argument, value),)? }
            }
        }

        $(
            impl<'v, A: ?Sized, V> Deref for $Way<'v, A, V> {
                type Target = $Next<'v, A, V>;

                fn deref(&self) -> &Self::Target {
                    &self.next
                }
            }

            chain!($Next $(=> $Later)*);
        )?
    };
}
chain! {
    Pair => Referred => Viewed => Optional => OptionalReference => OptionalCopy => Pointed
    => InRange => Predicated => PredicatedTarget => Function => FunctionOfTarget => FunctionOfCopy
    => ErasedAsRef => AsText => AsPath => AsOsText => AsBytes
    => OkPart => ErrPart => Parts => Incomparable
}

#[allow(missing_docs)]
impl<A: ?Sized, V> Pair<'_, A, V> {
    pub fn items(&self) -> ItemsOf<A, V> {
        ItemsOf(PhantomData)
    }
}

macro_rules! ways {
    ($(
        $(#[$doc:meta])*
        impl[$($params:tt)*] $Way:ident<$A:ty, $V:ty> as $wording:expr => |$argument:pat_param, $value:pat_param| $test:expr;
    )*) => {$(
        $(#[$doc])*
        #[allow(missing_docs)]
        impl<$($params)*> $Way<'_, $A, $V> {
            pub fn compare(&self) -> Verdict<$V> {
                let $value = self.value;
                Verdict { is_match: self.argument.is_some_and(|$argument| $test), wording: $wording }
            }
        }
    )*};
}

ways! {
    impl[A: PartialEq<V> + ?Sized, V] Pair<A, V> as Wording::Equal => |argument, value| *argument == *value;

    /// `"text"` for a `&str`, whose matcher sees a `str`.
    impl['r, A: PartialEq<V> + ?Sized, V: ?Sized] Referred<A, &'r V> as Wording::Equal
        => |argument, value| *argument == **value;

    /// `"docs"` for a `&Path`.
    impl[A: PartialEq + ?Sized, V: AsRef<A>] Viewed<A, V> as Wording::Equal
        => |argument, value| argument == value.as_ref();

    /// `Some("text")` for an `Option<String>`.
    impl[A: PartialEq<V>, V] Optional<Option<A>, Option<V>> as Wording::Equal
        => |argument, value| both_or_neither(argument, value, |argument, value| *argument == *value);

    /// `Some(user)` for an `Option<&User>`.
    impl[A: Deref<Target: PartialEq<V>>, V] OptionalReference<Option<A>, Option<V>> as Wording::Equal
        => |argument, value| both_or_neither(argument, value, |argument, value| **argument == *value);

    /// `Some(name)` for a type that can be compared with a `&str`, but not with its owned copy.
    impl[A: for<'r> PartialEq<&'r V::Target>, V: Deref] OptionalCopy<Option<A>, Option<V>> as Wording::Equal
        => |argument, value| both_or_neither(argument, value, |argument, value| argument.eq(&&**value));

    /// `"docs"` for a `PathBuf`, or `"text"` for an `Arc<str>`.
    impl[A: Deref<Target: PartialEq> + ?Sized, V: AsRef<A::Target>] Pointed<A, V> as Wording::Equal
        => |argument, value| **argument == *value.as_ref();

    /// `1..=5`
    impl[A: PartialOrd + ?Sized, V: RangeBounds<A>] InRange<A, V> as Wording::Within
        => |argument, range| range.contains(argument);

    /// `predicate::gt(3)`
    impl[A: ?Sized, V: Predicate<A>] Predicated<A, V> as Wording::Own(fmt::Display::fmt)
        => |argument, predicate| predicate.eval(argument);

    /// `predicate::str::contains("a")` for a `String`.
    impl[A: Deref + ?Sized, V: Predicate<A::Target>] PredicatedTarget<A, V> as Wording::Own(fmt::Display::fmt)
        => |argument, predicate| predicate.eval(argument);

    /// `is_urgent`, or a closure in a variable.
    impl[A: ?Sized, V: Fn(&A) -> bool] Function<A, V> as Wording::AsWritten => |argument, test| test(argument);

    /// `str::is_empty` for a `String`.
    impl[A: Deref + ?Sized, V: Fn(&A::Target) -> bool] FunctionOfTarget<A, V> as Wording::AsWritten
        => |argument, test| test(argument);

    /// `char::is_uppercase`, which takes its argument by value.
    impl[A: Copy, V: Fn(A) -> bool] FunctionOfCopy<A, V> as Wording::AsWritten => |argument, test| test(*argument);

    /// `[1, 2]` for an `impl AsRef<[u32]>`.
    impl['r, T: PartialEq + ?Sized, V: AsRef<T>] ErasedAsRef<dyn AsRef<T> + 'r, V> as Wording::Equal
        => |argument, value| argument.as_ref() == value.as_ref();

    /// Text for any other argument that is `AsRef<str>`. The next three do the same for the other
    /// targets of `AsRef`.
    impl[A: AsRef<str> + ?Sized, V: AsRef<str> + Text] AsText<A, V> as Wording::Equal
        => |argument, value| argument.as_ref() == value.as_ref();

    impl[A: AsRef<Path> + ?Sized, V: AsRef<Path> + Text] AsPath<A, V> as Wording::Equal
        => |argument, value| argument.as_ref() == value.as_ref();

    impl[A: AsRef<OsStr> + ?Sized, V: AsRef<OsStr> + Text] AsOsText<A, V> as Wording::Equal
        => |argument, value| argument.as_ref() == value.as_ref();

    impl[A: AsRef<[u8]> + ?Sized, V: AsRef<[u8]> + Text] AsBytes<A, V> as Wording::Equal
        => |argument, value| argument.as_ref() == value.as_ref();

    /// `Ok("text")` for a `Result<String, E>`. Nothing else tells rustc the value's error type, so
    /// this makes it `Infallible`.
    impl[A: PartialEq<V>, E, V] OkPart<Result<A, E>, Result<V, Infallible>> as Wording::Equal
        => |argument, value| matches!((argument, value), (Ok(argument), Ok(value)) if *argument == *value);

    impl[A, E: PartialEq<V>, V] ErrPart<Result<A, E>, Result<Infallible, V>> as Wording::Equal
        => |argument, value| matches!((argument, value), (Err(argument), Err(value)) if *argument == *value);

    impl[A: PartialEq<V>, E: PartialEq<W>, V, W] Parts<Result<A, E>, Result<V, W>> as Wording::Equal
        => |argument, value| match (argument, value) {
            (Ok(argument), Ok(value)) => *argument == *value,
            (Err(argument), Err(value)) => *argument == *value,
            _ => false,
        };
}

/// A value that is nothing but its text or bytes. Any other type's `AsRef` may leave a part of it
/// out, and two different values would then pass for equal.
pub trait Text {}

impl<T: Text + ?Sized> Text for &T {}
impl<const N: usize> Text for [u8; N] {}

macro_rules! texts {
    ($($Text:ty),*) => { $(impl Text for $Text {})* };
}
texts!(str, String, Path, PathBuf, OsStr, OsString, [u8], Vec<u8>);

/// `("ann", 3)` for a `(String, u32)`.
macro_rules! tuple_parts {
    ($([$($A:ident $V:ident $index:tt),*])*) => {$(
        ways! {
            impl[$($A: PartialEq<$V>, $V),*] Parts<($($A,)*), ($($V,)*)> as Wording::Equal
                => |argument, value| $(argument.$index == value.$index)&&*;
        }
    )*};
}
tuple_parts! {
    [A0 V0 0]
    [A0 V0 0, A1 V1 1]
    [A0 V0 0, A1 V1 1, A2 V2 2]
    [A0 V0 0, A1 V1 1, A2 V2 2, A3 V3 3]
    [A0 V0 0, A1 V1 1, A2 V2 2, A3 V3 3, A4 V4 4]
    [A0 V0 0, A1 V1 1, A2 V2 2, A3 V3 3, A4 V4 4, A5 V5 5]
}

fn both_or_neither<A, V>(
    argument: &Option<A>,
    value: &Option<V>,
    are_equal: fn(&A, &V) -> bool,
) -> bool {
    match (argument, value) {
        (Some(argument), Some(value)) => are_equal(argument, value),
        (argument, value) => argument.is_none() && value.is_none(),
    }
}

/// An argument of this type can be compared with a `V`.
#[diagnostic::on_unimplemented(
    message = "an argument of type `{Self}` cannot be compared with a `{V}`",
    label = "expected `_`, a closure, a pattern, or a value that `{Self}` can be compared with by `==`",
    note = "if the types are the same, add `#[derive(PartialEq)]`, or test it with `matching!(pattern)`",
    note = "a range, a predicate or a function must be for this very type, and cannot stand inside `Some(..)`"
)]
pub trait ComparableWith<V> {
    #[doc(hidden)]
    fn equals(&self, value: &V) -> bool;
}

impl<A: ?Sized, V> Incomparable<'_, A, V> {
    /// Reached only when no comparison applies, so that the error is in [`ComparableWith`]'s words.
    pub fn compare(&self) -> Verdict<V>
    where
        A: ComparableWith<V>,
    {
        let is_match = self.argument.is_some_and(|argument| argument.equals(self.value));
        Verdict { is_match, wording: Wording::Equal }
    }
}
