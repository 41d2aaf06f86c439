//! The mock's own version of a method: the signature as written, around a generated body.

use super::{body, Site};
use crate::gather::Gather;
use crate::normalize::{binding, Receiver};
use crate::parse::method_attrs;
use crate::syntax::{as_ident, mentions_word, unraw};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{FnArg, ReturnType, TypeParamBound, WherePredicate};

pub fn function(site: &Site<'_>) -> TokenStream {
    let declared = &site.method.declared;
    let (sig, plan) = (&declared.sig, site.method.plan.as_ref());
    let is_in_trait = site.part.trait_path.is_some();
    let body = match plan {
        Ok(plan) if site.has_marker() => body::answering(site, plan),
        // The trait's own body serves.
        _ if declared.body.is_some() => return TokenStream::new(),
        _ => body::failing(site),
    };

    let mut index = 0;
    let inputs = sig.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver)
            if receiver.mutability.is_none()
                && plan.is_ok_and(|plan| matches!(plan.receiver, Receiver::PinMut(_))) =>
        {
            quote!(mut #receiver)
        }
        FnArg::Receiver(receiver) => quote!(#receiver),
        FnArg::Typed(typed) => {
            let (name, ty) = (binding(index, &typed.pat), &typed.ty);
            index += 1;
            quote!(#name: #ty)
        }
    });
    // As in mockall, a caller outside a trait sees the box, and so needs no bound to hold for it.
    let output = match (plan, &sig.output) {
        (Ok(plan), ReturnType::Type(arrow, _)) if plan.output.is_opaque && !is_in_trait => {
            let ty = &plan.output.ty;
            quote!(#arrow #ty)
        }
        (Ok(plan), output) if !plan.output.is_opaque => quote!(#output),
        (_, output) => without_captured_self(quote!(#output)),
    };
    let predicates = sig.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let predicates: Vec<_> =
        predicates.filter_map(|predicate| self::predicate(predicate, is_in_trait)).gather();
    let clause = (!predicates.is_empty()).then(|| quote!(where #(#predicates),*));

    let attrs = method_attrs(&declared.attrs, is_in_trait);
    let doc = (!is_in_trait)
        .then(|| format!(" Answers as arranged with `{}`.", site.method.arranger()))
        .map(|doc| quote!(#[doc = #doc]));
    let vis = (!is_in_trait).then_some(&declared.vis);
    let tracking = (sig.asyncness.is_none() && sig.abi.is_none() && unraw(&sig.ident) != "main")
        .then(|| quote!(#[track_caller]));
    // Foreign code that calls the real function links to the mock, as in mockall.
    let linkage = declared.is_foreign.then(|| quote!(#[no_mangle]));
    let syn::Signature { asyncness, safety, abi, ident, generics, .. } = sig;
    // With this span the function is in the attribute's line, which the runtime knows is no call site.
    let fn_token = syn::token::Fn(Span::call_site());
    quote! {
        #(#attrs)* #doc #tracking #linkage
        #vis #asyncness #safety #abi #fn_token #ident #generics(#(#inputs),*) #output #clause { #body }
    }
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
    kept.into_iter().gather()
}

/// A bound on `Self` may be false for the mock, which is an error unless it has a binder.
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
