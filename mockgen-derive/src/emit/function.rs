//! The mock's own version of a method: the signature as written, around a generated body.

use super::{body, Site};
use crate::plan::{bindings, Signature};
use crate::syntax::{
    as_ident, as_path, attrs, mentions_word, placed_at, predicates_of, typed_inputs, unlinted,
    visit_all_but_receiver, TypeReplacer,
};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;
use std::borrow::Cow;
use syn::{ReturnType, Type, TypeParamBound, WherePredicate};

pub fn emit(site: &Site<'_>) -> TokenStream {
    let (method, is_in_trait) = (site.method, site.part.trait_path.is_some());
    let mut body = match site.arrangeable {
        Some(signature) => body::answering(site, signature),
        // The mock leaves the method out, and so gets the trait's body.
        None if method.provided.is_some() => return TokenStream::new(),
        None => body::failing(site),
    };
    let sig = with_types_of_own_bounds(site);
    let syn::Signature { unsafety, abi, ident, generics, .. } = &*sig;
    let (mut asyncness, mut output) = (method.sig.asyncness, output(site, &sig));
    if asyncness.take_if(|_| cannot_say_async(site)).is_some() {
        let (ty, bounds) = (output.unwrap_or_else(|| quote!(())), site.future_bounds());
        output = Some(quote!(impl __mockgen::std::future::Future<Output = #ty> #(+ #bounds)*));
        body = quote!(__mockgen::Box::pin(async move { #body }));
    }
    let arrow = match &method.sig.output {
        ReturnType::Type(arrow, _) => Some(*arrow),
        ReturnType::Default => output.as_ref().map(|_| Default::default()),
    };
    let predicates: Vec<_> =
        predicates_of(generics).filter_map(|it| predicate(it, is_in_trait)).collect();
    let clause = (!predicates.is_empty()).then(|| quote!(where #(#predicates),*));

    let (attrs, inputs) = (attributes(site), inputs(site, &sig));
    let (vis, ident) = if is_in_trait {
        (None, ident.clone())
    } else {
        (Some(unlinted(&method.vis)), placed_at(ident.clone(), ident.span()))
    };
    let qualifiers = unlinted(quote!(#unsafety #abi));
    // This span puts the function on the attribute's line. Rust reports a call through `dyn` at the
    // function, and the runtime knows that this line is not the caller's.
    let fn_token = syn::token::Fn(Span::call_site());
    quote!(#attrs #vis #asyncness #qualifiers #fn_token #ident #generics(#inputs) #arrow #output #clause { #body })
}

/// Whether a method under `as_async` must keep returning `impl Future`. The future of an `async fn`
/// is never `Unpin`. And `#[async_trait]` would rewrite an `async fn` here, though it has left the
/// trait's method alone.
fn cannot_say_async(site: &Site<'_>) -> bool {
    site.future_bounds().any(|bound| mentions_word(bound, "Unpin"))
        || (site.method.future_bounds.is_some()
            && !attrs::async_traits(&site.part.attrs).is_empty())
}

/// In an `impl`, `Self::Name` cannot come from the method's own `where Self: Other`.
fn with_types_of_own_bounds<'a>(site: &Site<'a>) -> Cow<'a, syn::Signature> {
    let mut sig = Cow::Borrowed(&site.method.sig);
    for inherited in site.planned.inherited_types().iter().filter(|it| !it.assumed.is_empty()) {
        let mut replacement = |ty: &Type| match Vec::from_iter(&as_path(ty)?.segments)[..] {
            [first, name] if first.ident == "Self" && name.ident == inherited.name => {
                Some(inherited.ty(site.part))
            }
            _ => None,
        };
        visit_all_but_receiver(&mut TypeReplacer(&mut replacement), sig.to_mut());
    }
    sig
}

fn attributes(site: &Site<'_>) -> TokenStream {
    let (method, is_in_trait) = (site.method, site.part.trait_path.is_some());
    let attrs = attrs::method_attrs(&method.attrs, is_in_trait);
    let doc = match site.arrangeable {
        _ if is_in_trait => None,
        Some(_) => Some(format!(" Answers as arranged with `{}`.", site.planned.arranger())),
        None => Some(String::from(" Is not mocked, and fails when called.")),
    };
    let doc = doc.map(|doc| quote!(#[doc = #doc]));
    let can_track = !method.is_async() && method.sig.abi.is_none() && method.sig.ident != "main";
    let tracking = can_track.then(|| quote!(#[track_caller]));
    // Foreign code that calls the real function links to the mock, as in mockall.
    let is_exported = method.is_foreign && !site.mock.options.no_export.is_present();
    let linkage = is_exported.then(|| quote!(#[no_mangle]));
    // The wrapped object's future is known only by the trait, which does not call it `Send`.
    let awaits_real = method.is_async() && site.arrangeable.is_some_and(|it| it.can_forward);
    let allow = awaits_real.then(|| quote!(#[allow(clippy::future_not_send)]));
    quote!(#(#attrs)* #doc #tracking #linkage #allow)
}

fn inputs(site: &Site<'_>, sig: &syn::Signature) -> TokenStream {
    let receiver = sig.receiver().cloned().map(|mut receiver| {
        if receiver.reference.is_none() {
            receiver.mutability = site
                .arrangeable
                .filter(|it| body::ends_loans(site, it))
                .map(|_| Default::default());
        }
        quote!(#receiver,)
    });
    let (names, types) = (bindings(sig), typed_inputs(sig).map(|typed| &typed.ty));
    quote!(#receiver #(#names: #types),*)
}

fn output(site: &Site<'_>, sig: &syn::Signature) -> Option<TokenStream> {
    let ReturnType::Type(_, written) = &sig.output else { return None };
    let concrete = match &site.planned.signature {
        Ok(Signature { output, .. }) => output.is_opaque.then_some(&output.declared),
        Err(why) => why.placeholder.as_ref().map(|placeholder| &placeholder.ty),
    };
    Some(match concrete {
        None => quote!(#written),
        Some(_) if site.part.trait_path.is_some() => {
            // `mock!` may promise more than the trait does, such as `Send`, and that draws a lint.
            unlinted(without_captured_self(quote!(#written)))
        }
        // As in mockall, a caller outside a trait sees the box, and so needs no bound to hold for it.
        Some(concrete) => quote!(#concrete),
    })
}

/// A trait must list `Self` in `use<..>`, and an `impl` must not.
fn without_captured_self(output: TokenStream) -> TokenStream {
    let (mut kept, mut is_in_list, mut skips_comma) = (Vec::new(), false, false);
    for tree in output {
        match &tree {
            TokenTree::Group(group) => {
                let mut inner =
                    Group::new(group.delimiter(), without_captured_self(group.stream()));
                inner.set_span(group.span());
                kept.push(inner.into());
                continue;
            }
            TokenTree::Ident(word) if is_in_list && word == "Self" => {
                skips_comma = true;
                continue;
            }
            TokenTree::Ident(word) => is_in_list |= word == "use",
            TokenTree::Punct(punct)
                if std::mem::take(&mut skips_comma) && punct.as_char() == ',' =>
            {
                continue
            }
            TokenTree::Punct(punct) => is_in_list &= punct.as_char() != '>',
            TokenTree::Literal(_) => {}
        }
        kept.push(tree);
    }
    kept.into_iter().collect()
}

/// A bound on `Self` may be false for the mock. rustc refuses a false bound unless it has a
/// `for<..>`, so this adds one.
fn predicate(predicate: &WherePredicate, is_in_trait: bool) -> Option<TokenStream> {
    let WherePredicate::Type(on) = predicate else { return Some(quote!(#predicate)) };
    let is_plain_trait = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(bound) if bound.lifetimes.is_none());
    if on.lifetimes.is_some()
        || !on.bounds.iter().any(is_plain_trait)
        || !mentions_word(&on.bounded_ty, "Self")
    {
        return Some(quote!(#predicate));
    } else if !is_in_trait && as_ident(&on.bounded_ty).is_some() {
        return None;
    }
    let (bounded, bounds) = (&on.bounded_ty, on.bounds.iter());
    let each = bounds.map(|bound| {
        if is_plain_trait(bound) {
            quote!(for<'__any> #bounded: #bound)
        } else {
            quote!(#bounded: #bound)
        }
    });
    Some(quote!(#(#each),*))
}
