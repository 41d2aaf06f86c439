//! Compile errors that wait until a test uses the function that has them as a bound.
//!
//! They are here, not generated, because `#[diagnostic]` cannot be named without a prelude.

use super::Invariance;
use std::fmt;

macro_rules! refusals {
    ($($name:ident: $message:literal, $mend:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = $mend)]
        pub trait $name {}
    )*};
}

refusals! {
    TooManyArguments:
        "this method cannot have an expectation: it has more than 32 arguments",
        "gather some of them in a struct";
    UnboxableReturn:
        "this method cannot have an expectation: no boxed type can stand for the `impl Trait` that it returns",
        "choose the type with `#[automock(returns(method = Type))]`";
    UnknownAssociatedType:
        "this method cannot have an expectation: it is not clear which supertrait its `Self::Type` belongs to",
        "name that supertrait in `extends(..)`, or write `<Self as Trait>::Type` in the signature";
    AmbiguousName:
        "several traits of `{Self}` have a method of this name",
        "put the trait's name, in snake case, before the method's: `expect_trait_method`, `trait_method_context`";
}

/// Exists only if the macro guessed right what a type that mentions `Self` is.
pub struct Guess<Written: IsGuessedAs<Guessed>, Guessed>(pub Invariance<(Written, Guessed)>);

#[diagnostic::on_unimplemented(
    message = "`Self::..` here is not the item of that name in the mock's other `impl` block",
    label = "mockgen cannot see which supertrait this comes from",
    note = "say which: `<Self as Trait>::Name`"
)]
pub trait IsGuessedAs<Guessed> {}

#[diagnostic::do_not_recommend]
impl<T> IsGuessedAs<T> for T {}

/// Stands for an associated type that was not given, so that the one error about that is all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unset;

impl fmt::Display for Unset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl std::error::Error for Unset {}
