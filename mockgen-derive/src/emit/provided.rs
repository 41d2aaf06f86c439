//! Running a *provided body*, which is the default body of a trait's method.
//!
//! It is copied into a subtrait. There `Self`, its associated types and the trait's parameters are
//! as generic as they were, so every name in it means what it did.

use super::{arguments, Site};
use crate::model::{Method, Origin, Provided};
use crate::plan::Signature;
use crate::syntax::{
    attrs, ident, last_arguments, mentions, param_argument, param_ident, unraw, without_default,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::slice::from_ref;
use syn::{ConstParam, GenericArgument, GenericParam, Generics, Path, PathArguments};

/// An expression that runs it, or `None` if the method has no body that it can run.
pub fn call(site: &Site<'_>, signature: &Signature) -> Option<TokenStream> {
    let (method, trait_path) = (site.method, site.part.trait_path.as_ref()?);
    let provided = method.provided.as_ref().filter(|_| signature.runs_body)?;
    let this = method.sig.receiver().map(|receiver| &receiver.self_token).into_iter();
    let values = signature.params.iter().map(arguments::for_body);
    let values = quote!(#(#this,)* #(#values),*);
    // A converted argument has another type than the caller's.
    let own = non_lifetimes(&method.sig.generics).map(|param| {
        match signature.respelt.contains(param_ident(param)) {
            true => quote!(_),
            false => param_argument(param),
        }
    });
    let Origin::Supertrait { id: Some(id), .. } = site.part.origin else {
        return in_subtrait(method, trait_path, &quote!(Self), &quote!(::<#(#own),*>(#values)));
    };
    // The body names what is in scope beside its trait, so it is compiled there; see `bodies`.
    let of_trait = trait_arguments(trait_path, &provided.trait_generics);
    let name = forwarder_name(method);
    let wait = method.is_async().then(|| quote!(.await));
    Some(
        quote!(__mockgen::bodies_of::<#id, _>().#name::<Self, #(#of_trait,)* #(#own),*>(#values) #wait),
    )
}

/// An argument for each of the trait's type and const parameters, including those that `path` leaves
/// to their defaults. Rust 1.85 can infer a type from `_`, but not a const.
fn trait_arguments(path: &Path, declared: &Generics) -> Vec<TokenStream> {
    let given = last_arguments(path).filter(|it| !matches!(it, GenericArgument::Lifetime(_)));
    let mut arguments: Vec<_> = given.map(|argument| quote!(#argument)).collect();
    for param in non_lifetimes(declared).skip(arguments.len()) {
        arguments.push(match param {
            GenericParam::Const(ConstParam { default: Some(value), .. }) => {
                let is_named = |other: &GenericParam| mentions(value, from_ref(param_ident(other)));
                let earlier = non_lifetimes(declared).zip(&arguments).find(|(it, _)| is_named(it));
                earlier.map_or_else(|| quote!(#value), |(_, argument)| argument.clone())
            }
            _ => quote!(_),
        });
    }
    arguments
}

/// A block with a copy of the body, which it runs on `implementor`. It must stand in the module of
/// the trait. `arguments` is the turbofish and the values in parentheses.
pub fn in_subtrait(
    method: &Method,
    trait_path: &Path,
    implementor: &TokenStream,
    arguments: &TokenStream,
) -> Option<TokenStream> {
    let Provided { trait_attrs, trait_generics, sig, body } = method.provided.as_ref()?;
    let given = &trait_path.segments.last()?.arguments;
    // Other attributes may be for a macro on the trait. This one rewrites the body to have one type.
    let attrs = attrs::filter(&method.attrs, &|name| name == "auto_enum");
    let sig = syn::Signature { ident: ident("__provided"), ..sig.clone() };
    let wait = method.is_async().then(|| quote!(.await));
    let subtrait =
        subtrait(&ident("__Provided"), trait_path, trait_generics, &quote!(#(#attrs)* #sig #body));
    Some(quote!({
        #(#trait_attrs)* #subtrait
        <#implementor as __Provided #given>::__provided #arguments #wait
    }))
}

/// A trait with these items, which every implementor of the trait at `trait_path` has.
pub fn subtrait(
    name: &Ident,
    trait_path: &Path,
    generics: &Generics,
    items: &TokenStream,
) -> TokenStream {
    let mut supertrait = trait_path.clone();
    supertrait.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    let (_, own, clause) = generics.split_for_impl();
    let params = generics.params.iter().cloned().map(without_default);
    quote! {
        trait #name #generics: #supertrait #own #clause { #items }
        impl<#(#params,)* __Self: ?__mockgen::Sized + #supertrait #own> #name #own for __Self #clause {}
    }
}

/// It differs from the method's name. Otherwise a call of it could reach a trait's method, such as
/// `into`.
pub fn forwarder_name(method: &Method) -> Ident {
    ident(&format!("provided_{}_", unraw(&method.sig.ident)))
}

pub fn non_lifetimes(generics: &Generics) -> impl Iterator<Item = &GenericParam> {
    generics.params.iter().filter(|param| !matches!(param, GenericParam::Lifetime(_)))
}
