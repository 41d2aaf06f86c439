//! Which of the user's attributes belong on which generated item.

use super::{last_name, mentions_word, text};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{parse_quote, Attribute, Meta, Token};

/// The attributes whose name passes `keep`, looking inside `cfg_attr`.
pub fn filter(attrs: &[Attribute], keep: &dyn Fn(&str) -> bool) -> Vec<Attribute> {
    let outer = attrs.iter().filter(|attr| matches!(attr.style, syn::AttrStyle::Outer));
    outer
        .filter_map(|attr| Some(Attribute { meta: filter_meta(&attr.meta, keep)?, ..attr.clone() }))
        .collect()
}

fn filter_meta(meta: &Meta, keep: &dyn Fn(&str) -> bool) -> Option<Meta> {
    let name = last_name(meta.path());
    // `#[expect]` becomes `#[allow]`, since the mock may not trigger the lint that the real code
    // does.
    if let ("expect", Meta::List(list)) = (name.as_str(), meta) {
        return keep("allow")
            .then(|| Meta::List(syn::MetaList { path: parse_quote!(allow), ..list.clone() }));
    }
    if name != "cfg_attr" {
        return keep(&name).then(|| meta.clone());
    }
    let (condition, metas) = as_cfg_attr(meta)?;
    let kept: Vec<_> = metas.iter().filter_map(|meta| filter_meta(meta, keep)).collect();
    (!kept.is_empty()).then(|| parse_quote!(cfg_attr(#condition, #(#kept),*)))
}

/// The condition, and the attributes under it.
fn as_cfg_attr(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
    let list = meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    // The condition may be `true`, which syn does not take for a `Meta`.
    let mut tokens = list.tokens.clone().into_iter();
    let is_comma =
        |tree: &TokenTree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == ',');
    let condition = tokens.by_ref().take_while(|tree| !is_comma(tree)).collect();
    let metas = Punctuated::<Meta, Token![,]>::parse_terminated.parse2(tokens.collect()).ok()?;
    Some((condition, metas.into_iter().collect()))
}

/// What must hold for the item that has `attrs` to exist.
pub fn conditions(attrs: &[Attribute]) -> Vec<TokenStream> {
    fn of(meta: &Meta) -> Option<TokenStream> {
        let Some((condition, metas)) = as_cfg_attr(meta) else {
            return Some(meta.require_list().ok()?.tokens.clone());
        };
        let inner = metas.iter().filter_map(of);
        Some(quote!(any(not(#condition), all(#(#inner),*))))
    }
    cfgs(attrs).iter().filter_map(|attr| of(&attr.meta)).collect()
}

pub fn cfgs(attrs: &[Attribute]) -> Vec<Attribute> {
    filter(attrs, &|name| name == "cfg")
}

/// The `cfg`s and `allow`s, which go on every item that is generated from the one that has `attrs`.
pub fn scope_attrs(attrs: &[Attribute]) -> Vec<Attribute> {
    filter(attrs, &|name| matches!(name, "cfg" | "allow"))
}

/// `#[allow(..)]` and its like, unchanged.
pub fn lint_levels(attrs: &[Attribute]) -> Vec<Attribute> {
    let is_level = |attr: &&Attribute| {
        ["allow", "expect", "warn", "deny", "forbid"].iter().any(|it| attr.path().is_ident(it))
    };
    attrs.iter().filter(is_level).cloned().collect()
}

/// The common attributes of a function that are not macros, and so cannot change it.
pub const BUILT_IN: &[&str] = &[
    "allow",
    "cfg",
    "cold",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "forbid",
    "ignore",
    "inline",
    "must_use",
    "should_panic",
    "track_caller",
    "warn",
];

/// Whether one of the attributes may be a macro, which can read the function's parameters.
pub fn may_have_macro(attrs: &[Attribute]) -> bool {
    !filter(attrs, &|name| !BUILT_IN.contains(&name)).is_empty()
}

/// What `#[concretize]` asks to be erased.
pub enum Concretize {
    Nothing,
    All,
    Named(Vec<Ident>),
}

impl Concretize {
    pub fn of(attrs: &[Attribute]) -> Self {
        fn of_meta(meta: &Meta) -> Option<Concretize> {
            match (as_cfg_attr(meta), meta) {
                (Some((_, metas)), _) => metas.iter().find_map(of_meta),
                (None, Meta::List(list)) => Concretize::parse(list.tokens.clone()).ok(),
                (None, _) => Some(Concretize::All),
            }
        }
        let given = filter(attrs, &|name| name == "concretize");
        // A malformed list is reported by the attribute itself.
        given.first().map_or(Self::Nothing, |attr| of_meta(&attr.meta).unwrap_or(Self::All))
    }

    pub fn parse(arguments: TokenStream) -> syn::Result<Self> {
        let names = Punctuated::<Ident, Token![,]>::parse_terminated.parse2(arguments)?;
        Ok(if names.is_empty() { Self::All } else { Self::Named(names.into_iter().collect()) })
    }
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

/// The attributes for the mock's version of a method. Any others describe the real code, or would
/// instrument it.
pub fn method_attrs(attrs: &[Attribute], is_in_trait_impl: bool) -> Vec<Attribute> {
    filter(attrs, &|name| match name {
        "cfg" | "allow" => true,
        "must_use" | "deprecated" => !is_in_trait_impl,
        _ => false,
    })
}

/// The attributes of all the lists, each once.
pub fn merged(lists: &[&[Attribute]]) -> Vec<Attribute> {
    let mut all: Vec<Attribute> = Vec::new();
    for attr in lists.iter().copied().flatten() {
        if !all.iter().any(|known| text(known) == text(attr)) {
            all.push(attr.clone());
        }
    }
    all
}

/// The attributes that rewrite signatures, for a trait that repeats some of this one's.
pub fn signature_rewriters(attrs: &[Attribute]) -> Vec<Attribute> {
    filter(attrs, &rewrites_signatures)
}

/// One `#[async_trait]`.
pub struct AsyncTrait {
    /// The conditions of the `cfg_attr`s around it.
    pub conditions: Vec<TokenStream>,
    pub is_send: bool,
}

pub fn async_traits(attrs: &[Attribute]) -> Vec<AsyncTrait> {
    fn visit(meta: &Meta, conditions: &[TokenStream], found: &mut Vec<AsyncTrait>) {
        if last_name(meta.path()).ends_with("async_trait") {
            let is_send = !mentions_word(meta, "Send");
            found.push(AsyncTrait { conditions: conditions.to_vec(), is_send });
        } else if let Some((condition, metas)) = as_cfg_attr(meta) {
            let conditions = [conditions, &[condition]].concat();
            metas.iter().for_each(|meta| visit(meta, &conditions, found));
        }
    }
    let mut found = Vec::new();
    attrs.iter().for_each(|attr| visit(&attr.meta, &[], &mut found));
    found
}

/// `#[trait_variant::make(Name: Bounds)]`, or `make(Bounds)`.
pub struct TraitVariant {
    pub path: syn::Path,
    pub name: Option<syn::Ident>,
    pub bounds: Punctuated<syn::TypeParamBound, Token![+]>,
}

pub fn trait_variant(attrs: &[Attribute]) -> Option<TraitVariant> {
    let attr = attrs.iter().find(|attr| last_name(attr.path()) == "make")?;
    let parse = |input: syn::parse::ParseStream<'_>| {
        let mut name = None;
        if input.peek2(Token![:]) && !input.peek2(Token![::]) {
            name = Some(input.parse()?);
            input.parse::<Token![:]>()?;
        }
        let bounds = Punctuated::parse_terminated(input)?;
        Ok(TraitVariant { path: attr.path().clone(), name, bounds })
    };
    attr.parse_args_with(parse).ok()
}
