//! Running a provided body. It is copied into a subtrait, where `Self`, its associated types and
//! the trait's parameters are as abstract as they were, so every name in it means what it did.

use super::{arguments, Site};
use crate::model::Provided;
use crate::plan::Signature;
use crate::syntax::{attrs, ident, param_argument, without_default};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, PathArguments};

/// A block that runs it, or `None` if the method has no body that it can run.
pub fn call(site: &Site<'_>, signature: &Signature) -> Option<TokenStream> {
    let Provided { trait_attrs, trait_generics, sig, body } =
        site.method.provided.as_ref().filter(|_| signature.runs_body)?;
    let mut supertrait = site.part.trait_path.clone()?;
    let given =
        std::mem::replace(&mut supertrait.segments.last_mut()?.arguments, PathArguments::None);
    let (_, own, clause) = trait_generics.split_for_impl();
    let params = trait_generics.params.iter().cloned().map(without_default);
    // Other attributes may be for a macro on the trait. This one rewrites the body to have one type.
    let attrs = attrs::filter(&site.method.attrs, &|name| name == "auto_enum");
    let sig = syn::Signature { ident: ident("__provided"), ..sig.clone() };

    let named = site
        .method
        .sig
        .generics
        .params
        .iter()
        .filter(|param| !matches!(param, GenericParam::Lifetime(_)));
    let named = named.map(param_argument);
    let this = site.method.sig.receiver().map(|receiver| &receiver.self_token).into_iter();
    let values = signature.params.iter().map(arguments::for_body);
    let wait = site.method.is_async().then(|| quote!(.await));
    Some(quote!({
        #(#trait_attrs)*
        trait __Provided #trait_generics: #supertrait #own #clause { #(#attrs)* #sig #body }
        impl<#(#params,)* __Self: ?__mockgen::Sized + #supertrait #own> __Provided #own for __Self #clause {}
        <Self as __Provided #given>::__provided::<#(#named),*>(#(#this,)* #(#values),*) #wait
    }))
}
