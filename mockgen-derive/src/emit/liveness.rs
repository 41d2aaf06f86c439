//! Keeping the `dead_code` lint away from a type that only a mock's uncalled methods name.
//!
//! `#[allow(dead_code)]` would do that, but it is an error where the lint is forbidden. rustc also
//! takes an `impl` of a foreign trait for a foreign type to be in use, with all that its header names.
//! So each method has one, which names the types and bounds of its signature. Naming only the marker
//! would not do, since Rust 1.85 does not go on from a type to the headers of its impls.

use super::site::{Place, Site};
use crate::plan::Signature;
use crate::syntax::{has_unknown_name, is_primitive_name};
use proc_macro2::TokenStream;
use quote::quote;
use syn::WherePredicate;

/// `form` is the runtime's form of the method's result.
pub fn emit(site: &Site<'_>, signature: &Signature, form: &TokenStream) -> TokenStream {
    let predicates = signature.generics.predicates_of_impl();
    if !may_name_a_users_item(signature, &predicates) {
        return TokenStream::new();
    }
    let (params, marker) = (site.marker_params(signature), site.marker(signature, Place::Impl));
    let lifetimes = &signature.lifetimes;
    let values = signature.params.iter().map(|param| &param.ty);
    quote! {
        impl<#(#params),*> __mockgen::InUse<#marker> for ()
        where (for<#(#lifetimes),*> fn(#(#values),*), #form): __mockgen::Sized, #(#predicates,)* {}
    }
}

/// Many signatures have only std's types, and their builds need not pay for an `impl`.
fn may_name_a_users_item(signature: &Signature, predicates: &[WherePredicate]) -> bool {
    let is_of_std = |name: &str| {
        is_primitive_name(name) || ["Box", "Option", "String", "Vec", "mut"].contains(&name)
    };
    let types = signature.params.iter().map(|param| &param.ty).chain([&signature.output.declared]);
    has_unknown_name(quote!(#(#types)* #(#predicates)*), is_of_std)
}
