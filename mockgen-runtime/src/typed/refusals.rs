//! Compile errors that wait until a test uses the function that has them as a bound.
//!
//! They are here, not generated, because `#[diagnostic]` cannot be named without a prelude.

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

/// Stands for an associated type that was not given, so that the one error about that is all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unset;

impl fmt::Display for Unset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl std::error::Error for Unset {}
