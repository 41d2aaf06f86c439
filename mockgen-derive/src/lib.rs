//! The macros of mockgen. Depend on `mockgen`, which re-exports and documents them.
//!
//! They are a pipeline: `parse` turns one of four front ends into a `model::Mock`, `normalize`
//! makes a plan for each method, `names` chooses the generated names, `validate` checks the
//! options, and `emit` writes it out.

extern crate proc_macro;

mod double;
mod emit;
mod errors;
mod expand;
#[cfg(test)]
mod fuzz;
mod gather;
mod model;
mod names;
mod normalize;
mod parse;
mod syntax;
mod validate;

use proc_macro::TokenStream;

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn automock(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::automock(options.into(), item.into()).into()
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

/// Takes up a mock again, with the definition of one more supertrait.
#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    expand::resume(input.into()).into()
}
