//! `wrap`: a spy around a real object.
//!
//! The user's trait need not be usable as `dyn`, so the object is held as a private trait,
//! `__Wrapped`, that has only the methods which can be forwarded.

use super::mock_struct::{from_handle, impl_block, is_taken};
use super::trait_bound::bound_with_bindings;
use super::{arguments, local, sites, table, Site};
use crate::model::{Boxing, Kind, Mock};
use crate::plan::{is_wrappable, Borrowed, MethodPlan, MockPlan, Receiver, Signature};
use crate::syntax::{
    as_path, last_arguments, lifetime, mentions_word, name_elided, predicates_of, unraw,
    without_default, Types,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{TypeParamBound, WherePredicate};

/// Calls can overlap only if the object is `Sync`; otherwise they take turns.
fn is_sync(plan: &MockPlan<'_>) -> bool {
    let is_awaited = |planned: &MethodPlan<'_>| {
        planned.method.is_async()
            || planned.signature.as_ref().is_ok_and(|it| it.output.awaited.is_some())
    };
    plan.mock.supertraits().iter().any(|bound| mentions_word(bound, "Sync"))
        || plan.parts.iter().flat_map(|part| &part.methods).any(is_awaited)
}

fn forwarder_name(site: &Site<'_>) -> Ident {
    let member = site.plan.parts.iter().position(|other| std::ptr::eq(other.part, site.part));
    format_ident!("{}_{}", unraw(&site.method.sig.ident), member.unwrap_or_default())
}

pub fn emit(plan: &MockPlan<'_>) -> Vec<TokenStream> {
    if !plan.wraps {
        return Vec::new();
    }
    let (mock, own) = (plan.mock, &plan.mock.parts[0]);
    let sites: Vec<_> = plan.parts.iter().flat_map(|part| sites(plan, part, &[])).collect();
    let forwarded = sites
        .iter()
        .filter_map(|site| Some(forwarder(site, site.arrangeable.filter(|it| it.can_forward)?)));
    let (signatures, bodies): (Vec<_>, Vec<_>) = forwarded.unzip();

    let (markers, constructor) = match is_sync(plan) {
        true => (quote!(__mockgen::Send + __mockgen::Sync + 'static), quote!(shareable)),
        false => (quote!(__mockgen::Send + 'static), quote!(sendable)),
    };
    let bounds = mock.parts.iter().filter(|part| is_wrappable(part));
    let bounds = bounds.map(|part| bound_with_bindings(part, std::slice::from_ref(part)));
    let bounds = quote!(#(#bounds +)*);
    let (real_param, real) = match &mock.kind {
        Kind::Impl(real) => (None, quote!(#real)),
        _ => (Some(quote!(__Real: #bounds __mockgen::Sized)), quote!(__Real)),
    };
    let wrapping =
        (!is_taken(mock, "wrapping")).then(|| wrapping(plan, &bounds, &markers, &constructor));

    let (_, _, clause) = own.generics.split_for_impl();
    let params = own.generics.params.iter().cloned().map(without_default);
    let arguments = as_path(&own.self_ty).into_iter().flat_map(last_arguments);
    let (declared, passed, declared_clause) = mock.generics.split_for_impl();
    let wraps = impl_block(
        mock,
        &quote!(__mockgen::Wraps for),
        &quote!(type Object = dyn __Wrapped #passed + #markers;),
    );
    vec![quote! {
        const _: () = {
            #[doc(hidden)]
            pub trait __Wrapped #declared #declared_clause { #(#signatures;)* }
            impl<#(#params,)* #real_param> __Wrapped<#(#arguments),*> for #real #clause { #(#signatures { #bodies })* }
            #wraps
            #wrapping
        };
    }]
}

fn wrapping(
    plan: &MockPlan<'_>,
    bounds: &TokenStream,
    markers: &TokenStream,
    constructor: &TokenStream,
) -> TokenStream {
    let (Mock { kind, parts, .. }, table) = (plan.mock, table::path(plan));
    let (self_ty, (generics, _, clause)) = (&parts[0].self_ty, parts[0].generics.split_for_impl());
    let outliving = parts[0].generics.type_params().map(|param| &param.ident);
    let (param, argument, real_bound) = match kind {
        Kind::Impl(real) => (None, quote!(#real), quote!(for<'__any> #real: #markers)),
        _ => (Some(quote!(<__Real>)), quote!(__Real), quote!(__Real: #bounds #markers)),
    };
    let (real, handle) = (local("real"), local("handle"));
    let made = from_handle(plan, &quote!(#handle), &quote!(#real));
    quote! {
        impl #generics #self_ty #clause {
            /// A spy: a call that no expectation matches goes to `real`.
            pub fn wrapping #param(#real: #argument) -> Self where #(#outliving: 'static,)* #real_bound {
                let (#handle, #real) = __mockgen::Real::<Self>::#constructor(&#table, __mockgen::Box::new(#real));
                #made
            }
        }
    }
}

/// The auto traits of a forwarded method's future, if it returns one, and that future's output.
fn awaited<'a>(site: &Site<'_>, signature: &'a Signature) -> Option<(&'a syn::Type, TokenStream)> {
    if let Some(awaited) = &signature.output.awaited {
        let bounds = &awaited.auto_traits;
        return Some((&awaited.output, quote!(#(+ #bounds)*)));
    }
    let is_auto =
        |bound: &&TypeParamBound| ["Send", "Sync"].iter().any(|name| mentions_word(bound, name));
    let bounds = site.future_bounds().filter(is_auto);
    let send = (site.method.boxing == Some(Boxing::Send)).then(|| quote!(+ __mockgen::Send));
    site.method.is_async().then(|| (&signature.output.declared, quote!(#(+ #bounds)* #send)))
}

/// `__Wrapped`'s signature for a method, and the body that calls the real one.
fn forwarder(site: &Site<'_>, signature: &Signature) -> (TokenStream, TokenStream) {
    let sig = &site.method.sig;
    let bindings: Vec<_> = signature.params.iter().map(|param| &param.binding).collect();
    let (name, borrowed) = (&sig.ident, signature.receiver.borrowed());
    let this = if borrowed.is_some() { quote!(self) } else { quote!(*self) };
    let owner =
        site.part.trait_path.as_ref().map_or_else(|| quote!(Self), |path| quote!(<Self as #path>));
    let mut body = quote!(#owner::#name(#this, #(#bindings),*));

    let mut lifetimes: Vec<_> = sig.generics.lifetimes().map(|param| quote!(#param)).collect();
    let is_outlives = |predicate: &&WherePredicate| !matches!(predicate, WherePredicate::Type(on) if !on.bounds.iter().all(|bound| matches!(bound, TypeParamBound::Lifetime(_))));
    let mut predicates: Vec<_> =
        predicates_of(&sig.generics).filter(is_outlives).map(|it| quote!(#it)).collect();
    let mut types: Vec<_> = signature.params.iter().map(|param| param.ty.clone()).collect();
    let mut borrow = borrowed.and_then(|borrowed| borrowed.lifetime.clone());
    let ty = &signature.output.declared;
    let mut output = quote!(#ty);
    if let Some((ty, auto_traits)) = awaited(site, signature) {
        // The box lives no longer than any borrow, so each needs a name.
        let named = types
            .iter_mut()
            .enumerate()
            .flat_map(|(index, ty)| name_elided(ty, &format!("'__arg{index}_")));
        let mut fresh: Vec<_> = named.collect();
        let own = borrow.get_or_insert_with(|| {
            fresh.push(lifetime("'__self"));
            lifetime("'__self")
        });
        let mut ty = ty.clone();
        Types::default()
            .rewrite(&mut ty, &mut |occurrence| occurrence.name.is_none().then(|| own.clone()));
        let outliving = sig.generics.lifetimes().map(|param| &param.lifetime).chain(&fresh);
        let outer = site.part.generics.type_params().map(|param| &param.ident);
        predicates.push(quote!(#(#outliving: '__future,)* #(#outer: '__future,)* Self: '__future));
        lifetimes.push(quote!(#(#fresh,)* '__future));
        output = quote!(__mockgen::Pin<__mockgen::Box<dyn __mockgen::std::future::Future<Output = #ty> #auto_traits + '__future>>);
        body = quote!(__mockgen::Box::pin(#body));
    }
    let receiver = match borrowed {
        Some(Borrowed { is_mut: true, .. }) => quote!(&#borrow mut self),
        Some(_) => quote!(&#borrow self),
        None => quote!(self: __mockgen::Box<Self>),
    };
    let (attrs, name, unsafety) =
        (&site.own_attrs, forwarder_name(site), sig.unsafety.map(|_| quote!(unsafe)));
    (
        quote!(#(#attrs)* #unsafety fn #name<#(#lifetimes),*>(#receiver, #(#bindings: #types),*) -> #output where #(#predicates),*),
        body,
    )
}

/// An expression that gives the call to the wrapped object. `forwarded` is a mutable variable.
pub fn call(site: &Site<'_>, signature: &Signature, forwarded: &Ident) -> TokenStream {
    let (this, real) =
        (site.method.sig.receiver().map(|receiver| &receiver.self_token), local("real"));
    let access = match (&signature.receiver, signature.output.borrows_receiver) {
        (Receiver::Borrowed(Borrowed { is_mut: true, .. }), true) => {
            quote!(lend_mut(&mut #forwarded, &mut #this.__mockgen))
        }
        (Receiver::Borrowed(Borrowed { is_mut: true, .. }), false) => {
            quote!(get_mut(&mut #forwarded))
        }
        (Receiver::Borrowed(_), true) => quote!(lend(&mut #forwarded, &#this.__mockgen)),
        (Receiver::Borrowed(_), false) => quote!(get(&mut #forwarded)),
        _ => quote!(take(&mut #forwarded)),
    };
    let (name, values) = (forwarder_name(site), signature.params.iter().map(arguments::value));
    let call = quote!(#access.#name(#(#values),*));
    if signature.output.awaited.is_some() {
        quote!({ let #real = #this.__real; __mockgen::Box::pin(async move { return #real.#call.await; }) })
    } else if site.method.is_async() {
        quote!(#this.__real.#call.await)
    } else {
        quote!(#this.__real.#call)
    }
}
