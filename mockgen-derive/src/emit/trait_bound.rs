//! A mocked trait as a bound, for `dyn` or for the type of a real object.

use crate::model::Part;
use crate::syntax::last_arguments;
use proc_macro2::TokenStream;
use quote::quote;
use syn::PathArguments;

/// `Trait<Args, Item = u8>`, with the associated types of `with_types`.
pub fn bound_with_bindings(part: &Part, with_types: &[Part]) -> TokenStream {
    let Some(mut path) = part.trait_path.clone() else { return TokenStream::new() };
    let mut arguments: Vec<_> = last_arguments(&path).map(|argument| quote!(#argument)).collect();
    let types = with_types.iter().flat_map(|part| &part.types);
    arguments.extend(
        types
            .filter_map(|item| item.default.as_ref().map(|(_, value)| (&item.ident, value)))
            .map(|(name, value)| quote!(#name = #value)),
    );
    if let Some(last) = path.segments.last_mut() {
        last.arguments = PathArguments::None;
    }
    quote!(#path<#(#arguments),*>)
}
