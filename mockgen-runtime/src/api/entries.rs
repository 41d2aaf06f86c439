//! What `args!` expands to: a closure that turns each entry into a predicate for its argument.
//!
//! The comparison for a value is chosen by method lookup, where the entry is written. Lookup
//! dereferences from one kind of comparison to the next until one's bounds hold.

use super::predicates::Listed;
use crate::engine::Argument;
use crate::erased::{Args, Invariance, Method, Open, Opened};
use predicates::reflection::PredicateReflection;
use predicates::Predicate;
use std::fmt::{self, Display};
use std::marker::PhantomData;
use std::ops::Deref;

/// The arguments that have no entry of `args!` yet, as nested pairs.
pub struct Entries<List>(Invariance<List>);

/// `E` is an `args!` for the method `M`. `P` is inferred.
#[diagnostic::on_unimplemented(
    message = "`when` takes `args!(..)`, with one entry for each argument",
    label = "write `args!(..)` around this",
    note = "a predicate goes in `with(..)`, and a closure of all the arguments in `withf(..)`"
)]
pub trait GivenArgs<M, E, P> {
    #[doc(hidden)]
    fn predicates(entries: E) -> P;
}

#[diagnostic::do_not_recommend]
impl<Builder, M: Method<Descriptors: Listed>, E, P> GivenArgs<M, E, P> for Builder
where
    E: FnOnce(Entries<<M::Descriptors as Listed>::List>) -> P,
{
    fn predicates(entries: E) -> P {
        entries(Entries(PhantomData))
    }
}

/// The method has an argument for an entry of `args!`.
#[diagnostic::on_unimplemented(
    message = "`args!` has more entries than the method has arguments",
    label = "no argument is left for this entry; remove it"
)]
pub trait ArgumentLeft {
    #[doc(hidden)]
    type First;
    #[doc(hidden)]
    type Rest;
}

#[diagnostic::do_not_recommend]
impl<First, Rest> ArgumentLeft for (First, Rest) {
    type First = First;
    type Rest = Rest;
}

/// `args!` has an entry for each of the method's arguments.
#[diagnostic::on_unimplemented(
    message = "`args!` has fewer entries than the method has arguments",
    label = "add an entry for each argument after this; `_` matches anything"
)]
pub trait NoArgumentLeft {
    /// `P` itself. Where the bound fails, it is unknown, and causes no second error.
    #[doc(hidden)]
    type Checked<P>;

    #[doc(hidden)]
    fn checked<P>(predicates: P) -> Self::Checked<P>;
}

#[diagnostic::do_not_recommend]
impl NoArgumentLeft for Args<0> {
    type Checked<P> = P;

    fn checked<P>(predicates: P) -> P {
        predicates
    }
}

/// A list of descriptors.
pub trait Counted {
    /// `Args<0>`, or `Args<1>` for any other number. Errors show it in place of the list.
    type AtLeast;
}

impl Counted for () {
    type AtLeast = Args<0>;
}

impl<First, Rest> Counted for (First, Rest) {
    type AtLeast = Args<1>;
}

impl<List> Entries<List> {
    #[doc(hidden)]
    pub fn next_entry<First, Rest>(self) -> (Entry<First>, Entries<Rest>)
    where
        List: ArgumentLeft<First = First, Rest = Rest>,
    {
        (Entry(PhantomData), Entries(PhantomData))
    }

    #[doc(hidden)]
    pub fn last_entry<Left: NoArgumentLeft, P>(self, predicates: P) -> Left::Checked<P>
    where
        List: Counted<AtLeast = Left>,
    {
        Left::checked(predicates)
    }
}

/// The argument that the descriptor `D` stands for.
pub struct Entry<D>(Invariance<D>);

impl<D> Clone for Entry<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for Entry<D> {}

#[allow(missing_docs)]
impl<D: for<'a, 'b, 'c, 'd> Open<'a, 'b, 'c, 'd>> Entry<D> {
    pub fn anything(self) -> Wildcard {
        Wildcard
    }

    pub fn satisfies<F>(self, text: &'static str, test: F) -> Satisfies<F>
    where
        F: for<'a, 'b, 'c, 'd> Fn(&Opened<'a, 'b, 'c, 'd, D>) -> bool,
    {
        Satisfies { text, test }
    }

    /// Gives a value such as `"text".into()` the type that the argument has.
    pub fn typed<T>(self, value: T) -> T
    where
        Opened<'static, 'static, 'static, 'static, D>: OwnedAs<T>,
    {
        value
    }

    pub fn equals<V, F>(self, value: V, text: &'static str, show: Show<V>, test: F) -> Equals<V, F>
    where
        F: for<'a, 'b, 'c, 'd> Fn(Pair<'_, Opened<'a, 'b, 'c, 'd, D>, V>) -> bool,
    {
        Equals { value, text, show, test }
    }
}

/// `T` is the type in which a caller has a `Self`.
pub trait OwnedAs<T> {}

impl<A: crate::types::Ownable + ?Sized> OwnedAs<A::Owner> for A {}

type Show<V> = for<'a> fn(&'a &'a V) -> Argument<'a>;

/// The entry `_`.
pub struct Wildcard;

/// An entry that is a closure.
pub struct Satisfies<F> {
    text: &'static str,
    test: F,
}

/// An entry that is a value.
pub struct Equals<V, F> {
    value: V,
    text: &'static str,
    show: Show<V>,
    test: F,
}

impl<A: ?Sized> Predicate<A> for Wildcard {
    fn eval(&self, _: &A) -> bool {
        true
    }
}

impl<A: ?Sized, F: Fn(&A) -> bool> Predicate<A> for Satisfies<F> {
    fn eval(&self, argument: &A) -> bool {
        (self.test)(argument)
    }
}

impl<A: ?Sized, V, F: Fn(Pair<'_, A, V>) -> bool> Predicate<A> for Equals<V, F> {
    fn eval(&self, argument: &A) -> bool {
        (self.test)(Pair::new(argument, &self.value))
    }
}

impl PredicateReflection for Wildcard {}
impl<F> PredicateReflection for Satisfies<F> {}
impl<V, F> PredicateReflection for Equals<V, F> {}

impl Display for Wildcard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("_")
    }
}

impl<F> Display for Satisfies<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}

/// As `predicate::eq` prints, which reports know how to compare with the argument.
impl<V, F> Display for Equals<V, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.show)(&&self.value) {
            Argument::Shown(value) => write!(f, "var == {value:#?}"),
            Argument::Opaque(_) => write!(f, "equal to {}", self.text),
        }
    }
}

/// Defines one struct for each kind of comparison, each of which dereferences to the next.
macro_rules! comparisons {
    ($Kind:ident $(=> $Next:ident $(=> $Later:ident)*)?) => {
        /// An argument and a value that `args!` compares it with.
        pub struct $Kind<'v, A: ?Sized, V> {
            argument: &'v A,
            value: &'v V,
            $(next: $Next<'v, A, V>,)?
        }

        impl<'v, A: ?Sized, V> $Kind<'v, A, V> {
            fn new(argument: &'v A, value: &'v V) -> Self {
                Self { argument, value, $(next: $Next::new(argument, value),)? }
            }
        }

        $(
            impl<'v, A: ?Sized, V> Deref for $Kind<'v, A, V> {
                type Target = $Next<'v, A, V>;

                fn deref(&self) -> &Self::Target {
                    &self.next
                }
            }

            comparisons!($Next $(=> $Later)*);
        )?
    };
}
comparisons!(Pair => Referred => Viewed => Optional => OptionalReference => Pointed => Incomparable);

impl<A: PartialEq<V> + ?Sized, V> Pair<'_, A, V> {
    pub fn are_equal(&self) -> bool {
        *self.argument == *self.value
    }
}

/// `"text"` for a `&str`, whose matcher sees a `str`.
impl<A: PartialEq<V> + ?Sized, V: ?Sized> Referred<'_, A, &V> {
    pub fn are_equal(&self) -> bool {
        *self.argument == **self.value
    }
}

/// `"docs"` for a `&Path`.
impl<A: PartialEq + ?Sized, V: AsRef<A>> Viewed<'_, A, V> {
    pub fn are_equal(&self) -> bool {
        self.argument == self.value.as_ref()
    }
}

/// `Some("text")` for an `Option<String>`.
impl<A: PartialEq<V>, V> Optional<'_, Option<A>, Option<V>> {
    pub fn are_equal(&self) -> bool {
        match (self.argument, self.value) {
            (Some(argument), Some(value)) => *argument == *value,
            (argument, value) => argument.is_none() && value.is_none(),
        }
    }
}

/// `Some(user)` for an `Option<&User>`.
impl<A: Deref<Target: PartialEq<V>>, V> OptionalReference<'_, Option<A>, Option<V>> {
    pub fn are_equal(&self) -> bool {
        match (self.argument, self.value) {
            (Some(argument), Some(value)) => **argument == *value,
            (argument, value) => argument.is_none() && value.is_none(),
        }
    }
}

/// `"docs"` for a `PathBuf`, or `"text"` for an `Arc<str>`.
impl<A: Deref + ?Sized, V> Pointed<'_, A, V>
where
    A::Target: PartialEq,
    V: AsRef<A::Target>,
{
    pub fn are_equal(&self) -> bool {
        **self.argument == *self.value.as_ref()
    }
}

/// An argument of this type can be compared with a `V`.
#[diagnostic::on_unimplemented(
    message = "an argument of type `{Self}` cannot be compared with a `{V}`",
    label = "expected `_`, a closure, or a value that `{Self}` can be compared with by `==`",
    note = "a predicate such as `eq(..)` goes in `with(..)`, not in `args!`"
)]
pub trait ComparableWith<V> {
    #[doc(hidden)]
    fn equals(&self, value: &V) -> bool;
}

impl<A: ?Sized, V> Incomparable<'_, A, V> {
    /// Reached only when no comparison applies, so that the error is in [`ComparableWith`]'s words.
    pub fn are_equal(&self) -> bool
    where
        A: ComparableWith<V>,
    {
        self.argument.equals(self.value)
    }
}

/// A value on its way into an entry. A reference becomes an owned copy if it can, since an
/// expectation outlives the statement.
pub struct Own<V>(pub V);

#[allow(missing_docs)]
impl<V: ToOwned + ?Sized> Own<&V> {
    pub fn own(self) -> V::Owned {
        self.0.to_owned()
    }
}

#[allow(missing_docs)]
pub trait OwnAsItIs<V> {
    fn own(self) -> V;
}

impl<V> OwnAsItIs<V> for Own<V> {
    fn own(self) -> V {
        self.0
    }
}
