//! Mock objects for Rust, with mockall's API and more.
//!
//! Put [`automock`] on a trait, or write signatures in [`mock!`], and arrange the mock with the
//! builders of [`doubles::Expectation`]. The rest of this page is the guide; the package's `docs`
//! folder also has recipes, the kinds of signature, the errors, and the steps from mockall.
//!
#![doc = include_str!("../docs/guide.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

/// Generates a mock of a trait, an `impl` block or a module, and leaves the item as written.
///
#[doc = include_str!("../docs/options.md")]
pub use mockgen_derive::automock;

/// Generates a mock from signatures, for what `#[automock]` cannot be put on: a foreign trait,
/// several traits, or a type with several `impl` blocks.
///
/// It takes [`automock`]'s options as an attribute before the name.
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
pub use mockgen_derive::concretize;

/// Makes an import or a type alias name the mock under `cfg(test)`, and the real item otherwise.
///
/// `Name` becomes `MockName`, and `name` becomes `mock_name`. The mock may be written by hand.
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
/// #[mockgen::double]
/// use clock::Clock;
///
/// // A doctest is not built with `cfg(test)`, so this is the real one.
/// assert_eq!(Clock.now(), 0);
/// ```
pub use mockgen_derive::double;

/// Verifies every mock and context that a function makes, when its body ends and wherever they are
/// by then.
pub use mockgen_derive::verified;

/// The entries for `when`, one for each argument.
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

#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/recipes.md")]
    struct Recipes;
    #[doc = include_str!("../docs/signatures.md")]
    struct Signatures;
    #[doc = include_str!("../docs/errors.md")]
    struct Errors;
    #[doc = include_str!("../docs/migrating.md")]
    struct Migrating;
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
}
