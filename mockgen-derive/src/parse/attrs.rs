//! Which of the user's attributes belong on which generated item.

use crate::gather::Gather;
use crate::syntax::{last_name, mentions_word};
use syn::punctuated::Punctuated;
use syn::{parse_quote, Attribute, Meta, Token};

/// The attributes whose name passes `keep`, looking inside `cfg_attr`.
pub fn filter(attrs: &[Attribute], keep: &dyn Fn(&str) -> bool) -> Vec<Attribute> {
    let outer = attrs.iter().filter(|attr| matches!(attr.style, syn::AttrStyle::Outer));
    outer
        .filter_map(|attr| Some(Attribute { meta: filter_meta(&attr.meta, keep)?, ..attr.clone() }))
        .gather()
}

fn filter_meta(meta: &Meta, keep: &dyn Fn(&str) -> bool) -> Option<Meta> {
    let name = last_name(meta.path());
    // What the real code is expected to trigger, its mock may or may not.
    if let ("expect", Meta::List(list)) = (name.as_str(), meta) {
        return keep("allow")
            .then(|| Meta::List(syn::MetaList { path: parse_quote!(allow), ..list.clone() }));
    }
    if name != "cfg_attr" {
        return keep(&name).then(|| meta.clone());
    }
    let list = meta.require_list().ok()?;
    let mut metas =
        list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?.into_iter();
    let condition = metas.next()?;
    let kept: Vec<_> = metas.filter_map(|meta| filter_meta(&meta, keep)).gather();
    (!kept.is_empty()).then(|| parse_quote!(cfg_attr(#condition, #(#kept),*)))
}

pub fn cfgs(attrs: &[Attribute]) -> Vec<Attribute> {
    filter(attrs, &|name| name == "cfg")
}

/// For every item that is generated from the one that has `attrs`.
pub fn scope_attrs(attrs: &[Attribute]) -> Vec<Attribute> {
    filter(attrs, &|name| matches!(name, "cfg" | "allow"))
}

pub fn is_concretized(attrs: &[Attribute]) -> bool {
    !filter(attrs, &|name| name == "concretize").is_empty()
}

/// Macros that rewrite a trait's signatures, and so must rewrite its impls alike.
fn rewrites_signatures(name: &str) -> bool {
    name.ends_with("async_trait")
        || matches!(name, "maybe_async" | "must_be_async" | "must_be_sync" | "maybe_async_cfg")
}

/// For the mock's `impl` of an annotated trait or `impl` block.
pub fn impl_attrs(attrs: &[Attribute]) -> Vec<Attribute> {
    filter(attrs, &|name| matches!(name, "cfg" | "allow") || rewrites_signatures(name))
}

/// The rest describe the real code, or would instrument it.
pub fn method_attrs(attrs: &[Attribute], is_in_trait_impl: bool) -> Vec<Attribute> {
    filter(attrs, &|name| match name {
        "cfg" | "allow" => true,
        "must_use" | "deprecated" => !is_in_trait_impl,
        _ => false,
    })
}

pub fn has_send_futures(attrs: &[Attribute]) -> bool {
    let promises_send = |attr: &Attribute| match last_name(attr.path()).as_str() {
        "make" => mentions_word(attr, "Send"),
        _ => mentions_word(attr, "async_trait") && !mentions_word(attr, "Send"),
    };
    attrs.iter().any(promises_send)
}

/// `#[trait_variant::make(Name: Bounds)]`, as against `make(Bounds)`.
pub fn makes_named_variant(attr: &Attribute) -> bool {
    let is_named = |input: syn::parse::ParseStream<'_>| {
        let is_named = input.peek2(Token![:]) && !input.peek2(Token![::]);
        input.parse::<proc_macro2::TokenStream>().map(|_| is_named)
    };
    last_name(attr.path()) == "make" && attr.parse_args_with(is_named).unwrap_or(false)
}
