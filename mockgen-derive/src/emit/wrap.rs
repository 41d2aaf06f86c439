//! `wrap`: a spy around a real object.
//!
//! The user's trait need not be usable as `dyn`, so the object is held as a private trait,
//! `__Wrapped`, that has only the methods which can be forwarded.

use super::body::{handle, local, value};
use super::mock_struct::{from_handle, is_taken};
use super::{sites, Site};
use crate::gather::Gather;
use crate::model::{Kind, Mock, Part};
use crate::normalize::{name_elided, Plan, Receiver, Types};
use crate::syntax::{last_arguments, lifetime, mentions_word, unraw};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{PathArguments, Type, TypeParamBound, WherePredicate};

/// `Trait<Args, Item = u8>`, with the associated types of `with_types`.
pub fn bound_with_bindings(part: &Part, with_types: &[Part]) -> TokenStream {
    let Some(mut path) = part.trait_path.clone() else { return TokenStream::new() };
    let mut arguments: Vec<_> = last_arguments(&path).map(|argument| quote!(#argument)).gather();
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

/// Calls can overlap only if the object is `Sync`; otherwise they take turns.
fn is_sync(mock: &Mock) -> bool {
    let is_awaited = |method: &crate::model::Method| {
        method.declared.sig.asyncness.is_some()
            || method.plan.as_ref().is_ok_and(|plan| plan.output.awaited.is_some())
    };
    matches!(&mock.kind, Kind::Trait { supertraits } if mentions_word(quote!(#(#supertraits)*), "Sync"))
        || mock.methods().any(|(_, method)| is_awaited(method))
}

fn markers(mock: &Mock) -> TokenStream {
    if is_sync(mock) {
        quote!(__mockgen::Send + __mockgen::Sync + 'static)
    } else {
        quote!(__mockgen::Send + 'static)
    }
}

/// `None` once a method that takes `self` has consumed the object.
fn held_type(mock: &Mock, self_ty: &Type) -> TokenStream {
    let (arguments, markers) =
        (crate::syntax::as_path(self_ty).into_iter().flat_map(last_arguments), markers(mock));
    quote!(__mockgen::Option<__mockgen::Box<dyn __Wrapped<#(#arguments),*> + #markers>>)
}

fn forwarder_name(site: &Site<'_>) -> Ident {
    format_ident!("{}_{}", unraw(&site.method.declared.sig.ident), site.index.0)
}

pub fn emit(mock: &Mock) -> TokenStream {
    if mock.options.wrap.is_none() {
        return TokenStream::new();
    }
    let all_sites: Vec<_> = (0..mock.parts.len()).flat_map(|part| sites(mock, part)).gather();
    let forwarded = all_sites.iter().filter_map(|site| {
        Some((site, site.method.plan.as_ref().ok().filter(|plan| plan.can_forward)?))
    });
    let (signatures, bodies): (Vec<_>, Vec<_>) =
        forwarded.map(|(site, plan)| forwarder(site, plan)).unzip();

    let own = &mock.parts[0];
    let (_, _, clause) = own.generics.split_for_impl();
    let params: Vec<_> = own.generics.params.iter().cloned().map(without_default).gather();
    let arguments = crate::syntax::as_path(&own.self_ty).into_iter().flat_map(last_arguments);
    let wrapped = quote!(__Wrapped<#(#arguments),*>);
    let bounds = mock
        .parts
        .iter()
        .filter(|part| part.is_wrappable())
        .map(|part| bound_with_bindings(part, std::slice::from_ref(part)));
    let (bounds, markers, held) =
        (quote!(#(#bounds +)*), markers(mock), held_type(mock, &own.self_ty));
    let (real_param, real, real_argument) = match &mock.kind {
        Kind::Impl(real) => (None, quote!(#real), quote!(#real)),
        _ => (
            Some(quote!(__Real: #bounds __mockgen::Sized)),
            quote!(__Real),
            quote!(impl #bounds #markers),
        ),
    };

    let table = super::table(mock);
    let constructor = if is_sync(mock) { quote!(wrapping) } else { quote!(wrapping_unsync) };
    let made = from_handle(
        mock,
        &quote!(__mockgen::Handle::#constructor::<#held>(#table, __mockgen::Some(__mockgen::Box::new(__real)))),
    );
    let (self_ty, outliving) = (&own.self_ty, own.generics.type_params().map(|param| &param.ident));
    let real_bound =
        matches!(mock.kind, Kind::Impl(_)).then(|| quote!(for<'__any> #real: #markers));
    let wrapping = (!is_taken(mock, "wrapping")).then(|| quote! {
        impl<#(#params),*> #self_ty #clause {
            /// A spy: a call that no expectation matches goes to `real`.
            pub fn wrapping(__real: #real_argument) -> Self where #(#outliving: 'static,)* #real_bound { #made }
        }
    });
    let (declared, _, declared_clause) = mock.generics.split_for_impl();
    quote! {
        trait __Wrapped #declared #declared_clause { #(#signatures;)* }
        #[allow(unsafe_op_in_unsafe_fn)]
        impl<#(#params,)* #real_param> #wrapped for #real #clause { #(#signatures { #bodies })* }
        #wrapping
    }
}

fn without_default(mut param: syn::GenericParam) -> syn::GenericParam {
    match &mut param {
        syn::GenericParam::Type(param) => param.default = None,
        syn::GenericParam::Const(param) => param.default = None,
        syn::GenericParam::Lifetime(_) => {}
    }
    param
}

/// `__Wrapped`'s signature for a method, and the body that calls the real one.
fn forwarder(site: &Site<'_>, plan: &Plan) -> (TokenStream, TokenStream) {
    let sig = &site.method.declared.sig;
    let bindings: Vec<_> = plan.params.iter().map(|param| &param.binding).gather();
    let (name, safety, attrs) = (&sig.ident, &sig.safety, &site.attrs);
    let this = if matches!(plan.receiver, Receiver::Value) { quote!(*self) } else { quote!(self) };
    let owner =
        site.part.trait_path.as_ref().map_or_else(|| quote!(Self), |path| quote!(<Self as #path>));
    let mut body = quote!(#owner::#name(#this, #(#bindings),*));

    let mut lifetimes: Vec<_> = sig.generics.lifetimes().map(|param| quote!(#param)).gather();
    let is_outlives = |predicate: &&WherePredicate| !matches!(predicate, WherePredicate::Type(on) if !on.bounds.iter().all(|bound| matches!(bound, TypeParamBound::Lifetime(_))));
    let mut predicates: Vec<_> = sig
        .generics
        .where_clause
        .iter()
        .flat_map(|clause| &clause.predicates)
        .filter(is_outlives)
        .map(|predicate| quote!(#predicate))
        .gather();
    let mut types: Vec<_> = plan.params.iter().map(|param| param.ty.clone()).gather();
    let mut borrow = plan.receiver.borrow().flatten().cloned();
    let ty = &plan.output.ty;
    let mut output = quote!(#ty);
    let awaited = plan.output.awaited.as_ref().map(|awaited| (&awaited.output, awaited.is_send));
    if let Some((ty, is_send)) =
        awaited.or_else(|| sig.asyncness.map(|_| (ty, site.part.has_send_futures)))
    {
        // The box lives no longer than any borrow, so each needs a name.
        let mut fresh: Vec<_> = types
            .iter_mut()
            .enumerate()
            .flat_map(|(index, ty)| name_elided(ty, &format!("'__arg{index}_")))
            .gather();
        let own = borrow.get_or_insert_with(|| {
            fresh.push(lifetime("'__self"));
            lifetime("'__self")
        });
        let mut ty = ty.clone();
        Types::default()
            .rewrite(&mut ty, &mut |occurrence| occurrence.name.is_none().then(|| own.clone()));
        let outliving = sig
            .generics
            .lifetimes()
            .map(|param| &param.lifetime)
            .chain(&fresh)
            .map(|name| quote!(#name));
        let outer = site
            .part
            .generics
            .type_params()
            .map(|param| quote::ToTokens::to_token_stream(&param.ident));
        predicates.extend(
            outliving.chain(outer).chain([quote!(Self)]).map(|name| quote!(#name: '__future)),
        );
        lifetimes.extend(fresh.iter().map(|name| quote!(#name)).chain([quote!('__future)]));
        let send = is_send.then(|| quote!(+ __mockgen::Send));
        output = quote!(__mockgen::Pin<__mockgen::Box<dyn __mockgen::std::future::Future<Output = #ty> #send + '__future>>);
        body = quote!(__mockgen::Box::pin(#body));
    }
    let receiver = match plan.receiver {
        Receiver::Ref(_) => quote!(&#borrow self),
        Receiver::Mut(_) => quote!(&#borrow mut self),
        _ => quote!(self: __mockgen::Box<Self>),
    };
    let name = forwarder_name(site);
    (
        quote!(#(#attrs)* #safety fn #name<#(#lifetimes),*>(#receiver, #(#bindings: #types),*) -> #output where #(#predicates),*),
        body,
    )
}

/// An expression that gives the call to the wrapped object.
pub fn forwarded(site: &Site<'_>, plan: &Plan, ticket: &Ident) -> TokenStream {
    let (held, handle) = (held_type(site.mock, &site.part.self_ty), handle(site));
    let (guard, real, name) = (local("guard"), local("real"), forwarder_name(site));
    let is_lent = plan.output.borrows_receiver;
    let (acquire, access) = match plan.receiver {
        Receiver::Ref(_) if is_lent => {
            (quote!(real::<#held>().lend(#handle.loans())), quote!(#guard))
        }
        Receiver::Mut(_) if is_lent => {
            (quote!(real_mut::<#held>().lend_mut(#handle.loans())), quote!(#guard))
        }
        Receiver::Ref(_) => (quote!(real::<#held>()), quote!(&*#guard)),
        Receiver::Mut(_) => (quote!(real_mut::<#held>()), quote!(&mut *#guard)),
        _ => (quote!(real_mut::<#held>()), quote!(__mockgen::Option::take(&mut *#guard))),
    };
    let consumed = format!(
        "{}::{}: the wrapped object is gone\n  a method that takes `self` consumed it",
        unraw(&site.mock.name),
        site.method.declared.sig.ident
    );
    let is_awaited = plan.output.awaited.is_some() || site.method.declared.sig.asyncness.is_some();
    let (values, wait) = (plan.params.iter().map(value), is_awaited.then(|| quote!(.await)));
    let (check, result) = (
        quote!(if __mockgen::Option::is_none(&*#guard) { #handle.fail(#consumed) }),
        local("result"),
    );
    let call = quote! {
        let __mockgen::Some(#real) = #access else { __mockgen::std::unreachable!() };
        let #result = #real.#name(#(#values),*);
        #result #wait
    };
    let call = if plan.output.awaited.is_some() {
        quote!(__mockgen::Box::pin(async move { #call }))
    } else {
        quote!({ #call })
    };
    quote!({ let mut #guard = #ticket.#acquire; #check #call })
}
