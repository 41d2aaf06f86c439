//! The predicate for each kind of entry.

use super::comparisons::{Pair, Verdict, Wording};
use crate::engine::Argument;
use crate::erased::{Invariance, Open, Opened};
use crate::types::Ownable;
use predicates::reflection::PredicateReflection;
use predicates::Predicate;
use std::fmt::{self, Display};
use std::marker::PhantomData;

/// Makes the predicate for one argument, whose descriptor is `D`.
pub struct Entry<D>(Invariance<D>);

impl<D> Clone for Entry<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for Entry<D> {}

impl<D> Entry<D> {
    pub(super) const NEW: Self = Self(PhantomData);
}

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
        Opened<'static, 'static, 'static, 'static, D>: Ownable<Owner = T>,
    {
        value
    }

    pub fn compares<V, F>(
        self,
        value: V,
        text: &'static str,
        compare: F,
        show: Show<V>,
    ) -> Compares<V, F>
    where
        F: for<'a, 'b, 'c, 'd> Fn(Pair<'_, Opened<'a, 'b, 'c, 'd, D>, V>) -> Verdict<V>,
    {
        let wording = compare(Pair::new(None, &value)).wording;
        Compares { value, text, compare, show, wording }
    }
}

/// For a closure inside a pattern, whose parameter gets its type from this bound.
pub fn passes<T: ?Sized>(part: &T, test: impl FnOnce(&T) -> bool) -> bool {
    test(part)
}

type Show<V> = for<'a> fn(&'a &'a V) -> Argument<'a>;

/// The entry `_`.
pub struct Wildcard;

/// An entry that is a closure or a pattern.
pub struct Satisfies<F> {
    text: &'static str,
    test: F,
}

/// Any other entry.
pub struct Compares<V, F> {
    value: V,
    text: &'static str,
    compare: F,
    show: Show<V>,
    wording: Wording<V>,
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

impl<A: ?Sized, V, F: Fn(Pair<'_, A, V>) -> Verdict<V>> Predicate<A> for Compares<V, F> {
    fn eval(&self, argument: &A) -> bool {
        (self.compare)(Pair::new(Some(argument), &self.value)).is_match
    }
}

impl PredicateReflection for Wildcard {}
impl<F> PredicateReflection for Satisfies<F> {}
impl<V, F> PredicateReflection for Compares<V, F> {}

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

impl<V, F> Display for Compares<V, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.wording, (self.show)(&&self.value)) {
            // This is how `predicate::eq` prints. A report recognises it, and shows the difference
            // from the argument.
            (Wording::Equal, Argument::Shown(value)) => write!(f, "var == {value:#?}"),
            (Wording::Equal, _) => write!(f, "equal to {}", self.text),
            (Wording::Within, Argument::Shown(range)) => write!(f, "var in {range:?}"),
            (Wording::Within, _) => write!(f, "var in {}", self.text),
            (Wording::Own(display), _) => display(&self.value, f),
            (Wording::AsWritten, _) => f.write_str(self.text),
        }
    }
}
