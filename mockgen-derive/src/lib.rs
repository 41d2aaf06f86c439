//! The macros of mockgen. Depend on `mockgen`, which re-exports and documents them.
//!
//! A mock is made in stages, each of which imports only from those before it:
//!
//! 1. `syntax` and `errors` know nothing of mocks.
//! 2. `options` and `model` hold what the user wrote.
//! 3. `parse` reads a trait, an `impl` block, a module, a `mock!` or a `#[mockable]` item into the
//!    model.
//! 4. `plan` works out the names, the signatures as types, and the remaining errors.
//! 5. `emit` writes the plan out, and cannot fail.
//!
//! `args`, `double`, `matching` and `verified` are small macros of their own.
//! `docs/architecture.md` shows an expansion, and defines the words used here.

mod args;
mod double;
mod emit;
mod errors;
mod expand;
#[cfg(test)]
mod fuzz;
mod matching;
mod model;
mod options;
mod parse;
mod plan;
mod syntax;
mod verified;

use proc_macro::TokenStream;

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn automock(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::automock(options.into(), item.into()).into()
}

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn mockable(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::mockable(options.into(), item.into()).into()
}

#[allow(missing_docs)]
#[proc_macro]
pub fn mock(input: TokenStream) -> TokenStream {
    expand::mock(input.into()).into()
}

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn concretize(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::concretize(options.into(), item.into()).into()
}

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn double(options: TokenStream, item: TokenStream) -> TokenStream {
    double::expand(options.into(), item.into()).into()
}

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn verified(options: TokenStream, item: TokenStream) -> TokenStream {
    verified::expand(options.into(), item.into()).into()
}

/// The expansion of `args!`. Its input is the path of the `mockgen` crate, and then the entries.
#[doc(hidden)]
#[proc_macro]
pub fn entries(input: TokenStream) -> TokenStream {
    args::expand(input.into()).into()
}

/// The test in `matching!`, or an error where its argument's type cannot be inferred.
#[doc(hidden)]
#[proc_macro]
pub fn unless_type_is_needed(input: TokenStream) -> TokenStream {
    matching::unless_type_is_needed(input.into()).into()
}

/// Generates a mock that had to wait for a supertrait's definition, or for a `cfg` to be decided.
#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    expand::resume(input.into()).into()
}
