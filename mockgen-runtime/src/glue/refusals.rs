//! Compile errors with mockgen's own wording.
//!
//! Nothing implements these traits. A generated function has one as a bound, so the error appears
//! only if a test calls that function. The traits cannot be generated too, because `#[diagnostic]`
//! cannot be named in a crate without a prelude.

use std::fmt;

macro_rules! refusals {
    ($($name:ident: $message:literal, $fix:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = $fix)]
        pub trait $name {
            type Builder;
        }
    )*};
}

refusals! {
    TooManyArguments:
        "this method cannot have an expectation: it has more than 32 arguments",
        "gather some of them in a struct, or leave it out with `#[automock(skip(method))]`";
    UnboxableReturn:
        "this method cannot have an expectation: no boxed type can stand for the `impl Trait` that it returns",
        "choose the type with `#[automock(returns(method = Type))]`, or leave it out with `skip(method)`";
    UnknownAssociatedType:
        "this method cannot have an expectation: it is not clear which supertrait its `Self::Type` belongs to",
        "name that supertrait in `extends(..)`, or write `<Self as Trait>::Type` in the signature, or leave it out with `skip(method)`";
    MayNotOutlive:
        "this method cannot have an expectation: the `impl Trait` that it returns promises a lifetime which its type parameter may not have",
        "add `'static` to the bounds of that type parameter";
    Skipped:
        "this method cannot have an expectation: it is skipped",
        "remove it from `skip(..)` to mock it";
    IsConst:
        "this function cannot be mocked in place: it is a `const fn`",
        "it may run at compile time, where there is no context; mock its caller, or remove `const`";
    ReturnsImplTrait:
        "this function cannot be mocked in place: it returns `impl Trait`",
        "an answer would have another type than the body's result; name the type, or return a `Box<dyn Trait>`";
    HidesAParameter:
        "this function cannot be mocked in place: one of its parameters cannot be passed to a closure",
        "it has `#[cfg]`, is `...`, or is a pattern under `#[instrument]`; make it a plain `name: Type`";
    NeedsRecord:
        "`{Self}` does not record its calls, so it has no `received_*` methods",
        "write `#[automock(record)]`";
    NeedsWrap:
        "`{Self}` cannot wrap a real object, so it has no `wrapping`",
        "write `#[automock(wrap)]`";
    IsStatic:
        "a function without `self` is set up through its context",
        "write `let context = MockName::function_context(); context.expect()`";
    AmbiguousName:
        "several traits of `{Self}` have a method of this name",
        "put the trait's name, in snake case, before the method's: `expect_trait_method`, `trait_method_context`";
}

/// One trait for each std supertrait that `extends` can supply. If the mock lacks the supertrait,
/// the error names that option.
pub mod supertraits {
    macro_rules! supertraits {
        ($($Trait:ident: $message:literal, $fix:literal;)*) => {$(
            #[doc = $fix]
            #[diagnostic::on_unimplemented(message = $message, label = $fix)]
            pub trait $Trait {}

            #[diagnostic::do_not_recommend]
            impl<T: std::prelude::v1::$Trait> $Trait for Mock<T> {}
        )*};
    }

    /// Wraps the mock that is checked, so that rustc does not suggest deriving the trait on it.
    pub struct Mock<T>(T);

    supertraits! {
        Clone: "the mock lacks the supertrait `Clone`", "write `#[automock(extends(Clone))]`";
        PartialEq: "the mock lacks the supertrait `PartialEq`", "write `#[automock(extends(PartialEq))]`";
        Eq: "the mock lacks the supertrait `Eq`", "write `#[automock(extends(Eq))]`";
        PartialOrd: "the mock lacks the supertrait `PartialOrd`", "write `#[automock(extends(PartialOrd))]`";
        Ord: "the mock lacks the supertrait `Ord`", "write `#[automock(extends(Ord))]`";
    }
}

/// Finds out whether the mock has some other supertrait. Generated code defines an inherent
/// `IS_IMPLEMENTED` that is `true`, with the supertrait as its bound. If that bound fails, lookup
/// finds this one.
pub trait LacksSupertrait {
    const IS_IMPLEMENTED: bool = false;
}

impl<Probe> LacksSupertrait for Probe {}

/// Compiles only if `T` and `U` are the same. It checks the macro's guess at a type such as
/// `Self::Item`.
pub fn as_guessed<T: IsGuessedAs<U>, U>(value: T) -> U {
    value.unchanged()
}

#[diagnostic::on_unimplemented(
    message = "`Self::..` here is not the item of that name in the mock's other `impl` block",
    label = "mockgen cannot see which supertrait this comes from",
    note = "say which: `<Self as Trait>::Name`; or leave the method out with `#[automock(skip(method))]`"
)]
pub trait IsGuessedAs<Guessed> {
    fn unchanged(self) -> Guessed;
}

#[diagnostic::do_not_recommend]
impl<T> IsGuessedAs<T> for T {
    fn unchanged(self) -> T {
        self
    }
}

/// Takes the place of an associated type that the user has not given, so that no errors follow from
/// the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unset;

impl fmt::Display for Unset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl std::error::Error for Unset {}
