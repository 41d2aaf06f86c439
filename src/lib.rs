//! Mock objects for Rust, with mockall's API and more.
//!
//! Put [`automock`] on a trait, and arrange the mock with the builders of
//! [`doubles::Expectation`]. The rest of this page is the guide. The manual also has
//! [options](macro@automock), [recipes](manual::recipes), the kinds of
//! [signature](manual::signatures), the [errors](manual::errors), the steps
//! [from mockall](manual::migrating), and [performance](manual::performance).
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

/// Erases a method's type parameters to their bounds, so that one expectation serves every type,
/// borrowed ones too. The traits in the bounds must be usable as `dyn`.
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
/// With names, it erases just those parameters, as if they were spelt `impl Bounds`. That also
/// serves a parameter that is in the bounds of another, and an answer that has to own its argument.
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
/// The [guide](crate#code-without-a-trait) says more. It takes the [options](automock) `name`, `skip`,
/// `opaque`, `invariant` and `crate`.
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
/// `#[tokio::test]` or `#[rstest]`, so that it covers their fixtures too. All that it finds comes
/// in one report. A panic or an `Err` from the body is the result, and unmet counts
/// do not hide it. The [guide](crate#when-a-wrong-test-fails) compares a test with and without it.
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
        /// One example for each job, and the words of the .NET frameworks.
        recipes
        /// What a closure receives and returns for each kind of method, and the limits.
        signatures
        /// Each compile error and failure report, its cause and its mend.
        errors
        /// From mockall: the steps and the differences.
        migrating
        /// The figures, and how they are measured.
        performance
    }

    #[cfg(doctest)]
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[cfg(doctest)]
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
}
