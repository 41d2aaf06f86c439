//! The impls on a method's *marker*, the empty type that tells the builders the method's signature.

use super::site::Place;
use super::{arranger, descriptor, key, liveness, made_up_traits, Site};
use crate::plan::{Form, Link, Loan, Output, Signature, Within};
use crate::syntax::{ident, inside, lifetime, name_elided, param_ident};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Lifetime, Type};

pub fn emit(site: &Site<'_>) -> TokenStream {
    let made_up_traits = made_up_traits::emit(site);
    let Some(signature) = site.arrangeable else { return made_up_traits };
    let form = form(&signature.output);
    let (proof, proof_impls) = key::proof(site, signature, &form);
    let (header, clause) = header_and_clause(site, signature);
    let runtime = site.runtime_for_macros();
    let (link, linked) = match link(signature) {
        Some((link, bound)) => (link, Some(quote!(#runtime::linked! { #header; #bound; #clause }))),
        None => (quote!(__mockgen::Unlinked), None),
    };
    let lifetimes = &signature.lifetimes;
    let values = signature.params.iter().map(|param| &param.ty);
    let views = signature.params.iter().map(|param| referent(&param.view));
    let descriptors = signature.params.iter().map(|param| descriptor::of(param, site, signature));
    let timing = if site.method.is_async() { quote!(Awaited) } else { quote!(Immediate) };
    let context = (site.method.is_static() && site.owns_its_names())
        .then(|| arranger::context_impls(site, signature));
    let is_optional_reference = |view| matches!(inside(view, "Option"), Some(Type::Reference(_)));
    let allow = (signature.params.iter().any(|param| is_optional_reference(&param.view)))
        .then(|| quote!(#[allow(clippy::ref_option_ref)]));
    let liveness = liveness::emit(site, signature, &form);
    let mut impls = quote! {
        #runtime::signature! {
            #header;
            for[#(#lifetimes)*] (#(#values),*) (#(#views),*);
            #link, #form, (#(#descriptors,)*), __mockgen::#timing, #proof;
            #clause
        }
        #linked
        #liveness
    };
    let attrs = &site.attrs;
    if allow.is_some() || !attrs.is_empty() {
        impls = quote!(#(#attrs)* #allow const _: () = { #impls };);
    }
    quote!(#made_up_traits #impls #proof_impls #context)
}

/// How `signature!` and `linked!` start and end.
fn header_and_clause(site: &Site<'_>, signature: &Signature) -> (TokenStream, TokenStream) {
    let (mut lifetimes, mut types, mut constants, mut relaxed) = (vec![], vec![], vec![], vec![]);
    for param in site.marker_params(signature) {
        let name = param_ident(&param).clone();
        match param {
            GenericParam::Lifetime(param) => lifetimes.push(param.lifetime),
            GenericParam::Const(syn::ConstParam { ty, .. }) => constants.push(quote!(#name: #ty)),
            GenericParam::Type(param) => {
                relaxed.extend(param.bounds.iter().map(|bound| quote!(#name: #bound)));
                types.push(name);
            }
        }
    }
    let (marker, predicates) =
        (site.marker(signature, Place::Impl), signature.generics.predicates_of_impl());
    (
        quote!(impl[#(#lifetimes)*][#(#types)*][#(#constants),*] #marker),
        quote!(where #(#relaxed,)* #(#predicates,)*),
    )
}

/// `dyn A + B` needs parentheses after `&`.
pub fn referent(ty: &Type) -> TokenStream {
    match ty {
        Type::TraitObject(_) => quote!((#ty)),
        _ => quote!(#ty),
    }
}

pub fn form(Output { form, spelling, .. }: &Output) -> TokenStream {
    let (name, shape) = match form {
        Form::Owned => return quote!(__mockgen::Owned<#spelling>),
        Form::Invariant => return quote!(__mockgen::Invariant<#spelling>),
        Form::Lent(loans) => (quote!(Lent), shape(loans)),
        Form::Nested(loans) => (quote!(Nested), shape(loans)),
        Form::Named(loans) => (quote!(Named), shape(loans)),
    };
    quote!(__mockgen::#name<#shape, #spelling>)
}

fn shape(loans: &Within<Loan>) -> TokenStream {
    let (name, parts) = match loans {
        Within::Nothing => return quote!(__mockgen::Cloned),
        Within::Leaf(Loan { is_mut: false, is_object: false, .. }) => {
            return quote!(__mockgen::Ref)
        }
        Within::Leaf(Loan { is_mut: true, is_object: false, .. }) => return quote!(__mockgen::Mut),
        Within::Leaf(Loan { is_mut: false, .. }) => return quote!(__mockgen::RefDyn),
        Within::Leaf(_) => return quote!(__mockgen::MutDyn),
        Within::Tuple(parts) => {
            let parts = parts.iter().map(shape);
            return quote!((#(#parts,)*));
        }
        Within::Option(inner) => (quote!(InOption), std::slice::from_ref(&**inner)),
        Within::Vec(inner) => (quote!(InVec), std::slice::from_ref(&**inner)),
        Within::Result(parts) => (quote!(InResult), &parts[..]),
    };
    let parts = parts.iter().map(shape);
    quote!(__mockgen::#name<#(#parts),*>)
}

/// For a result that borrows from the call: the `Linked` type, and the same for `linked!`.
fn link(signature: &Signature) -> Option<(TokenStream, TokenStream)> {
    Some(match &signature.output.link {
        Link::Free => return None,
        Link::Sugared(output) => {
            let (lifetimes, values) =
                (&signature.lifetimes, signature.params.iter().map(|param| &param.ty));
            let function = quote!((#(#values),*) -> #output);
            (
                quote!(__mockgen::Linked<fn(()) -> for<#(#lifetimes),*> fn #function>),
                quote!(for[#(#lifetimes)*] #function),
            )
        }
        Link::Unsugared { output, lifetimes: in_output } => {
            let (values, in_values) = with_every_lifetime_named(signature);
            let lifetimes = [&in_output[..], &in_values].concat();
            let (function, sugar) =
                (quote!((#(#values),*) -> #output), ident(&format!("Fn{}", values.len())));
            (
                quote!(__mockgen::Linked<for<#(#lifetimes),*> fn((#(&#lifetimes (),)*)) -> fn #function>),
                quote!(for[#(#lifetimes)*] #sugar #function),
            )
        }
    })
}

/// The arguments' types with every lifetime named, for a place that allows no elision. Also returns
/// those lifetimes.
fn with_every_lifetime_named(signature: &Signature) -> (Vec<TokenStream>, Vec<Lifetime>) {
    let (mut types, mut lifetimes) = (Vec::new(), signature.lifetimes.clone());
    for (index, param) in signature.params.iter().enumerate() {
        let mut ty = param.ty.clone();
        lifetimes.extend(name_elided(&mut ty, &format!("'__arg{index}_")));
        types.push(if signature.types.may_hide_lifetime(&ty) {
            let hidden = lifetime(&format!("'__hidden{index}"));
            lifetimes.push(hidden.clone());
            quote!(__mockgen::Of<#hidden, fn(&()) -> #ty>)
        } else {
            quote!(#ty)
        });
    }
    (types, lifetimes)
}
