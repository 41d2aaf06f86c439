//! Mock objects for Rust: test your code without its database, its network or its clock.
//!
//! This page is the guide, and [`doubles::Expectation`] lists every builder. The manual also has
//! [recipes](manual::recipes), the [options](macro@automock), the kinds of
//! [signature](manual::signatures), the [errors](manual::errors), and
//! [performance](manual::performance), and pages for those who come
//! [from mockall](manual::migrating) or [from .NET](manual::dotnet).
//!
#![doc = include_str!("manual_links.md")]
#![doc = include_str!("../docs/guide.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

/// Generates a mock of a trait, an `impl` block or a module, and leaves the item as written.
///
#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/options.md")]
pub use mockgen_derive::automock;

/// Generates a mock from signatures, for what `#[automock]` cannot be put on: a foreign trait,
/// several traits, or a type with several `impl` blocks.
///
/// It takes [`automock`]'s options as an attribute before the name. `#[derive(Clone)]` does nothing
/// there; write `extends(Clone)`.
///
/// ```
/// use std::io::{self, Read};
///
/// mockgen::mock! {
///     #[automock(extends(Clone))]
///     pub Socket {
///         pub fn port(&self) -> u16;
///     }
///
///     impl Read for Socket {
///         fn read(&mut self, buf: &mut [u8]) -> io::Result<usize>;
///     }
/// }
///
/// let mut socket = MockSocket::new();
/// socket.expect_port().return_const(80u16);
/// socket.expect_read().returning(|_| Ok(0));
/// assert_eq!((socket.port(), socket.clone().bytes().count()), (80, 0));
/// ```
pub use mockgen_derive::mock;

/// Lets one expectation serve a generic method for every type, including types that borrow.
///
/// An argument of type `T` reaches closures as a `&dyn` of its bounds, so those traits must be usable
/// as `dyn`.
///
/// ```
/// use mockgen::{automock, concretize};
/// use std::path::Path;
///
/// #[automock]
/// trait Disk {
///     #[concretize]
///     fn exists<P: AsRef<Path>>(&self, path: P) -> bool;
/// }
///
/// let mut disk = MockDisk::new();
/// disk.expect_exists().returning(|path| path.as_ref().ends_with("a.txt"));
/// assert!(disk.exists("a.txt") && !disk.exists(Path::new("b.txt")));
/// ```
///
/// With names, it erases just those parameters, as if they were written `impl Bounds`. Use that if one
/// parameter is in the bounds of another, or if the answer has to own its argument.
///
/// ```
/// use std::ffi::OsStr;
///
/// #[mockgen::automock]
/// trait Shell {
///     #[mockgen::concretize(I, S)]
///     fn run<I: IntoIterator<Item = S>, S: AsRef<OsStr>>(&self, args: I) -> usize;
/// }
///
/// let mut shell = MockShell::new();
/// shell.expect_run().returning(|args| args.count());
/// assert_eq!(shell.run(["status", "--short"]), 2);
/// ```
pub use mockgen_derive::concretize;

/// Lets tests mock a function, or the functions of an `impl` block, with no trait and no swapped
/// import. Write it as `#[cfg_attr(test, mockgen::mockable)]`.
///
/// Each function stays as it is, and gains `<name>_context()`, which returns a
/// [`Context`](doubles::Context). The function runs its own body, unless the calling thread's context
/// has an expectation for it. A method's receiver is the first argument of each closure.
///
/// ```
/// struct Oven {
///     serial: u32,
/// }
///
/// #[mockgen::mockable]
/// impl Oven {
///     fn degrees(&self) -> u32 {
///         20
///     }
///
///     fn is_hot(&self) -> bool {
///         self.degrees() > 150
///     }
/// }
///
/// let degrees = Oven::degrees_context();
/// degrees.expect().returning(|oven| oven.serial * 100);
/// assert!(Oven { serial: 2 }.is_hot());
///
/// drop(degrees);
/// assert!(!Oven { serial: 2 }.is_hot());
/// ```
///
/// The [guide](crate#code-without-a-trait) says which threads a context serves. An `async fn` looks
/// for its context when it is first polled. If one of the function's own closures calls it, that call
/// runs the real body and is not counted.
///
/// The attribute goes on a free function, or on any number of a type's `impl` blocks, including those
/// of traits. It takes the [options](macro@automock) `skip`, `opaque`, `invariant` and `crate`. On a
/// block, `name = Contexts` puts the `_context()` functions on a new struct of that name. You need that
/// for a type from another crate, and for two blocks that share a method name. If the function has type
/// parameters that its context lacks, name them in `expect::<T>()`.
///
/// A few functions [cannot be mocked](manual::signatures#functions-that-are-mocked-in-place).
pub use mockgen_derive::mockable;

/// Makes an import or a type alias name the mock under `cfg(test)`, and the real item otherwise.
///
/// Write it as `#[cfg_attr(test, mockgen::double)]`, since a normal build has no dev-dependencies.
///
/// `Name` becomes `MockName`, and `name` becomes `mock_name`. The mock may be written by hand.
/// `#[double(cfg(feature = "mocks"))]` uses that condition in place of `test`.
///
/// ```
/// mod clock {
///     pub struct Clock;
///
///     #[cfg_attr(test, mockgen::automock)]
///     impl Clock {
///         pub fn now(&self) -> u64 { 0 }
///     }
/// }
///
/// #[cfg_attr(test, mockgen::double)]
/// use clock::Clock;
///
/// // A doctest is not built with `cfg(test)`, so this is the real one.
/// assert_eq!(Clock.now(), 0);
/// ```
pub use mockgen_derive::double;

/// Verifies every mock and context that a function makes, when its body ends and wherever they are
/// by then.
///
/// It goes on a test or any other function, sync or async. Put it first, above `#[test]`,
/// `#[tokio::test]` or `#[rstest]`, so that it covers their fixtures too. Under proptest, call a
/// verified function from the test's body.
///
/// It covers the mocks and contexts that its own thread makes, and those that their closures make on
/// any thread. It does not wait for tasks, so it does not see a call that comes after the body has
/// ended. All that it finds comes in one report. This is what it changes:
///
/// | When | With the attribute | Without it |
/// | --- | --- | --- |
/// | a task or a thread owns the mock | A failure fails the test. | The panic is in that task, where the test may never see it. |
/// | a mock is leaked, or has a clone inside its own answer | It is verified. | It is never verified. |
/// | a matcher or `inspect` panics | That fails the test, on any thread. | That fails only its own thread. |
/// | the test returns early with `?` | Its error is the result. | An unmet count hides the error. |
/// | the test's thread calls a static method that it has no context for | The call fails. | The call may use up another test's expectations. |
///
/// ```should_panic
/// #[mockgen::automock]
/// trait Bell {
///     fn ring(&self);
/// }
///
/// #[mockgen::verified]
/// fn rings() {
///     let bell = Box::leak(Box::new(MockBell::new()));
///     bell.expect_ring().once();
/// }
///
/// rings(); // fails, though the mock is never dropped
/// ```
///
/// If mockgen is renamed or re-exported, write `#[verified(crate = path)]`.
pub use mockgen_derive::verified;

/// The entries for [`when`](doubles::Expectation::when), one for each argument.
///
/// | entry | matches |
/// | --- | --- |
/// | `_` | anything |
/// | a value, as a caller would write it | an equal argument |
/// | a range, such as `1..=5` | an argument that lies in it |
/// | a closure or a function | if it returns `true` for a reference to the argument |
/// | a [`predicate`] or a [`matching!`] | if that accepts the argument |
/// | a pattern with `_` or `..` in it, such as `Order { id: 7, .. }` | if each of its parts matches, as an entry of its own |
///
/// A value is evaluated once, and a reference is copied. A name in a pattern is a value to compare
/// with, and never binds. Without `_` or `..`, an entry is an ordinary expression: `1 | 2` is 3, and
/// `Some(gt(2))` does not compile. For those, write `matching!(1 | 2)` or a closure.
///
/// ```
/// use mockgen::{args, automock};
///
/// #[automock]
/// trait Forest {
///     fn plant(&self, kind: String, grove: Option<&str>, height: u8, year: u16);
/// }
///
/// let mut forest = MockForest::new();
/// forest.expect_plant().when(args!("oak", Some("north"), |height| *height < 3, _)).once();
/// forest.plant("oak".into(), Some("north"), 2, 1999);
/// ```
#[macro_export]
macro_rules! args {
    ($($entries:tt)*) => { $crate::__private::entries!($crate $($entries)*) };
}

pub use mockgen_runtime::{
    doubles, predicate, Predicate, PredicateBooleanExt, PredicateBoxExt, PredicateFileContentExt,
    PredicateStrExt, Sequence,
};

// mockall has it here, hidden too, and helper functions name it.
#[doc(hidden)]
pub use mockgen_runtime::TimesRange;

/// A predicate for one argument that matches a pattern, and prints as that pattern.
///
/// The pattern is matched against a reference to the argument. Where it does not show the type
/// and a guard needs to know, or the type has a lifetime in it, put `as Type;` first.
///
/// ```
/// use mockgen::{automock, matching};
///
/// #[automock]
/// trait Oven {
///     fn bake(&self, degrees: Option<u16>, dish: &str) -> bool;
/// }
///
/// let mut oven = MockOven::new();
/// oven.expect_bake()
///     .with(matching!(Some(150..=220)), matching!(as str; dish if dish.ends_with("pie")))
///     .return_const(true);
/// assert!(oven.bake(Some(180), "apple pie"));
/// ```
#[macro_export]
macro_rules! matching {
    // `args!` knows the argument's type, so it asks for just the test.
    (@test $pattern:pat $(if $guard:expr)? $(,)?) => {
        move |argument| $crate::__private::std::matches!(argument, $pattern $(if $guard)?)
    };
    (as $type:ty; $pattern:pat $(if $guard:expr)? $(,)?) => {
        $crate::__private::matching_as(
            $crate::__private::std::stringify!($pattern $(if $guard)?),
            move |argument: &$type| $crate::__private::std::matches!(argument, $pattern $(if $guard)?),
        )
    };
    ($pattern:pat $(if $guard:expr)? $(,)?) => {
        $crate::__private::matching(
            $crate::__private::std::stringify!($pattern $(if $guard)?),
            move |argument| $crate::__private::unless_type_is_needed!(
                $pattern, ($($guard)?), $crate::__private::std::matches!(argument, $pattern $(if $guard)?)
            ),
        )
    };
}

#[doc(hidden)]
pub mod __private {
    pub use mockgen_derive::{entries, resume, unless_type_is_needed};
    pub use mockgen_runtime::__private::*;
}

/// The pages of the manual. The guide is the [crate's own page](crate), and the options are under
/// [`automock`].
#[cfg(any(doc, doctest))]
pub mod manual {
    macro_rules! pages {
        ($($(#[$summary:meta])* $page:ident)*) => {$(
            $(#[$summary])*
            ///
            #[doc = include_str!("manual_links.md")]
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            pub mod $page {}
        )*};
    }

    pages! {
        /// Whole tests for common jobs.
        recipes
        /// Generic methods, borrowed results, `impl Trait`, and what cannot be mocked.
        signatures
        /// Compile errors and failure reports, and how to fix each.
        errors
        /// Switching from mockall, and upgrading mockgen.
        migrating
        /// The words of the mocking frameworks for .NET.
        dotnet
        /// Build times and call times.
        performance
    }

    #[cfg(doctest)]
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[cfg(doctest)]
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
}
