//! A trait's provided bodies, for the mocks that extend it.
//!
//! A body must be compiled beside its trait, where its names are in scope. So each becomes a method
//! of a unit struct there, generic over the implementor. Unlike a trait's methods, those can be
//! called without an import, and the runtime's `bodies_of` finds the struct by the trait's number.

use super::local;
use super::provided::{forwarder_name, in_subtrait, non_lifetimes, subtrait};
use crate::model::{Kind, Method, Part};
use crate::plan::{bindings, name_sugared_lifetimes, MockPlan, Receiver};
use crate::syntax::{
    attrs, ident, is_named, lifetime, mentions_word, name_elided, param_argument, peel,
    predicates_of, typed_inputs, unlinted, with_self_as, without_default,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, ReturnType, Type, Visibility, WherePredicate};

pub fn emit(plan: &MockPlan<'_>, scope: &[Attribute]) -> Option<TokenStream> {
    let Kind::Trait(source) = &plan.mock.kind else { return None };
    let (part, vis, id) = (&plan.parts[0], &plan.mock.vis, source.id);
    // A skipped method is skipped in every mock that extends the trait, and keeps its own body.
    let mocked =
        part.methods.iter().filter(|it| !plan.mock.options.skip.contains(&it.method.sig.ident));
    let methods: Vec<_> = mocked.filter_map(|it| forwarder(it.method, part.part, vis)).collect();
    // `#[async_trait]` cannot go on an inherent `impl`, so `forwarder` names the lifetimes as it
    // would.
    let rewriters = attrs::signature_rewriters(&part.part.attrs);
    let rewriters = attrs::filter(&rewriters, &|name| !name.ends_with("async_trait"));
    let generics = &part.part.methods.iter().find_map(|it| it.provided.as_ref())?.trait_generics;
    // The methods are bounded by this private trait. The user's own would become part of the
    // crate's API, where more lints apply to it.
    let implements =
        subtrait(&ident("__Implements"), part.part.trait_path.as_ref()?, generics, &quote!());
    let (implements, vis) = (unlinted(implements), unlinted(vis));
    Some(quote! {
        #(#scope)*
        const _: () = {
            #implements
            #[doc(hidden)] #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #vis struct __Bodies;
            impl __mockgen::HasBodies<__Bodies> for __mockgen::TraitId<#id> { const BODIES: &'static __Bodies = &__Bodies; }
            #(#rewriters)*
            impl __Bodies { #(#methods)* }
        };
    })
}

/// The method with `__Implementor` for `Self`, and its receiver as an ordinary argument.
fn forwarder(method: &Method, part: &Part, vis: &Visibility) -> Option<TokenStream> {
    let (provided, trait_path) = (method.provided.as_ref()?, part.trait_path.as_ref()?);
    let (mut sig, output) = (method.sig.clone(), output(&method.sig)?);
    if method.boxing.is_some() {
        name_sugared_lifetimes(&mut sig);
    }
    let (this, names) = (local("this"), bindings(&sig));
    let mut receiver_ty = sig.receiver().map(|receiver| (*receiver.ty).clone());
    let elided = receiver_ty.as_mut().map(|ty| name_elided(ty, "'__this")).unwrap_or_default();
    // The struct is borrowed with the receiver's lifetime, so that an elided lifetime in the result
    // means the same.
    let own_receiver = match Receiver::of(&sig).borrowed() {
        Some(borrowed) => {
            let name = borrowed.lifetime.clone().unwrap_or_else(|| lifetime("'__this0"));
            quote!(&#name self)
        }
        None => quote!(self),
    };

    let generics = [&provided.trait_generics, &sig.generics];
    let lifetimes = generics.iter().flat_map(|it| it.lifetimes());
    let others = generics.into_iter().flat_map(non_lifetimes).cloned().map(without_default);
    let is_implied = |it: &&WherePredicate| matches!(it, WherePredicate::Type(on) if is_named(&on.bounded_ty, "Self"));
    let predicates = predicates_of(&provided.trait_generics)
        .filter(|it| !is_implied(it))
        .chain(predicates_of(&sig.generics));
    let (_, arguments, _) = provided.trait_generics.split_for_impl();
    let params = quote!(#(#lifetimes,)* #(#elided,)* Self, #(#others),*);
    let clause = quote!(where Self: __Implements #arguments + __mockgen::Send + __mockgen::Sync, #(#predicates),*);
    let types = receiver_ty.iter().chain(typed_inputs(&sig).map(|input| &*input.ty));
    let implementor = ident("__Implementor");
    let respelt = |tokens| unlinted(with_self_as(tokens, &implementor));
    let [params, clause, output] = [params, clause, output].map(respelt);
    let types = types.map(|ty| respelt(quote!(#ty)));

    let names: Vec<_> = receiver_ty.as_ref().map(|_| &this).into_iter().chain(&names).collect();
    let own = non_lifetimes(&method.sig.generics).map(param_argument);
    let call = in_subtrait(
        method,
        trait_path,
        &quote!(#implementor),
        &quote!(::<#(#own),*>(#(#names),*)),
    )?;
    let (syn::Signature { asyncness, unsafety, .. }, name) = (&sig, forwarder_name(method));
    let (scope, header) =
        (attrs::scope_attrs(&method.attrs), unlinted(quote!(#vis #asyncness #unsafety fn #name)));
    let tracking = asyncness.is_none().then(|| quote!(#[track_caller]));
    Some(
        quote!(#(#scope)* #tracking #header<#params>(#own_receiver, #(#names: #types),*) #output #clause #call),
    )
}

/// `None` for an `impl Trait` inside another type, since no mock runs such a body.
fn output(sig: &syn::Signature) -> Option<TokenStream> {
    let ReturnType::Type(_, ty) = &sig.output else { return Some(TokenStream::new()) };
    let Type::ImplTrait(opaque) = peel(ty) else {
        return (!mentions_word(ty, "impl")).then(|| quote!(-> #ty));
    };
    if sig.asyncness.is_some() || mentions_word(&opaque.bounds, "impl") {
        return None;
    }
    let bounds = opaque.bounds.iter();
    Some(quote!(-> __mockgen::capturing!(#(#bounds)+*)))
}
