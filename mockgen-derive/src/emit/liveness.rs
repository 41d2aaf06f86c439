//! Keeping the `dead_code` lint away from a type that only a mock's uncalled methods name.
//!
//! `#[allow(dead_code)]` would do that, but it is an error where the lint is forbidden. rustc also
//! takes an `impl` of a foreign trait for a foreign type to be in use, with all that it names. So
//! one such `impl` names the mock's markers, whose own impls name the signatures' types.

use super::site::Site;
use crate::syntax::{attrs, text};
use proc_macro2::TokenStream;
use quote::quote;
use syn::GenericParam;

pub fn emit<'a>(sites: impl Iterator<Item = &'a Site<'a>>) -> TokenStream {
    let mentions = sites.filter_map(|site| {
        let params = [site.marker_params(site.arrangeable?), site.family_params()].concat();
        let (conditions, module, name) =
            (attrs::cfgs(&site.attrs), site.module(), site.marker_name());
        let arguments = params.iter().map(any_argument);
        Some(quote!(#(#conditions)* let _: #module::#name<#(#arguments),*>;))
    });
    // The header names only a private type. One of the user's would count as part of the crate's API.
    quote! {
        const _: () = {
            enum Local {}
            impl __mockgen::InUse<Local> for () { fn markers() { #(#mentions)* } }
        };
    }
}

/// A marker's parameters have no bounds.
fn any_argument(param: &GenericParam) -> TokenStream {
    match param {
        GenericParam::Lifetime(_) => quote!('static),
        GenericParam::Type(_) => quote!(()),
        GenericParam::Const(constant) if text(&constant.ty).ends_with("bool") => quote!(false),
        GenericParam::Const(constant) if text(&constant.ty).rsplit(' ').next() == Some("char") => {
            quote!(' ')
        }
        GenericParam::Const(_) => quote!(0),
    }
}
