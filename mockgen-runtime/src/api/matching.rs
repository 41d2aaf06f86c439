//! The predicate behind `matching!`.

use predicates::reflection::PredicateReflection;
use predicates::Predicate;
use std::fmt;

/// The predicate that `matching!` makes. It prints as its pattern.
#[derive(Clone, Copy)]
pub struct Matching<F> {
    pattern: &'static str,
    test: F,
}

/// The bound lets the closure's argument type be inferred from the pattern.
pub fn matching<T: ?Sized, F: Fn(&T) -> bool>(pattern: &'static str, test: F) -> Matching<F> {
    Matching { pattern, test }
}

/// Without a bound, an annotated closure accepts every lifetime inside its argument type.
pub fn matching_as<F>(pattern: &'static str, test: F) -> Matching<F> {
    Matching { pattern, test }
}

impl<T: ?Sized, F: Fn(&T) -> bool> Predicate<T> for Matching<F> {
    fn eval(&self, argument: &T) -> bool {
        (self.test)(argument)
    }
}

impl<F> PredicateReflection for Matching<F> {}

impl<F> fmt::Display for Matching<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "matching!({})", self.pattern)
    }
}

impl<F> fmt::Debug for Matching<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
