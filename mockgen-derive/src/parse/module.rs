//! `#[automock] mod`.

use super::cfg_variants::add_method;
use super::module_items;
use crate::errors::Errors;
use crate::model::{Kind, Method, Mock, Part};
use crate::options::Options;
use crate::syntax::{attrs, type_from, unraw};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Abi, Attribute, ForeignItem, Generics, Item, ItemForeignMod, ItemMod, LitStr};

pub fn parse(
    head: ItemMod,
    contents: TokenStream,
    options: Options,
    errors: &mut Errors,
) -> Option<Mock> {
    if head.content.is_none() {
        errors.on(&head, "`#[automock]` cannot read a module in another file; write it inline, as `mod name { .. }`");
        return None;
    }
    let read_items = |input: ParseStream<'_>| {
        let (inner_attrs, mut items) = (input.call(Attribute::parse_inner)?, Vec::new());
        while !input.is_empty() {
            items.push(input.parse::<Item>()?);
        }
        Ok((inner_attrs, items))
    };
    let unreadable = |error: syn::Error| {
        errors.at(
            error.span(),
            format_args!("`#[automock]` cannot read this module, so it has no mock: {error}"),
        );
    };
    let (inner_attrs, items) = read_items.parse2(contents).map_err(unreadable).ok()?;

    let real = &head.ident;
    let mut part = Part::new(None, Generics::default(), type_from(quote!(())));
    let mut foreign_statics = TokenStream::new();
    for item in &items {
        match item {
            Item::Fn(item) => {
                let method =
                    Method::required(item.attrs.clone(), item.vis.clone(), item.sig.clone());
                add_method(&mut part, method);
            }
            Item::ForeignMod(block) => foreign_statics.extend(add_foreign(&mut part, block, real)),
            _ => {}
        }
    }
    let carried = module_items::carried(real, &items, &part.methods);

    let as_outer = |attr| Attribute { style: syn::AttrStyle::Outer, ..attr };
    let all_attrs: Vec<_> = head.attrs.iter().cloned().chain(inner_attrs).map(as_outer).collect();
    let derived = || format_ident!("mock_{}", unraw(real), span = real.span());
    Some(Mock {
        name: options.name.clone().filter(|name| name != real).unwrap_or_else(derived),
        original: real.clone(),
        vis: head.vis.clone(),
        attrs: attrs::scope_attrs(&all_attrs),
        generics: Generics::default(),
        kind: Kind::Module(quote!(#carried #foreign_statics)),
        has_debug: false,
        parts: vec![part],
        stock_traits: Vec::new(),
        options,
    })
}

/// Returns the imports of the block's statics.
fn add_foreign(part: &mut Part, block: &ItemForeignMod, real: &syn::Ident) -> TokenStream {
    let mut imports = TokenStream::new();
    let with_cfgs = |own: Vec<Attribute>| [attrs::cfgs(&block.attrs), own].concat();
    for (item, is_safe) in block.items.iter().map(without_safety) {
        match item {
            ForeignItem::Fn(mut item) => {
                item.sig.unsafety = (!is_safe).then(Default::default);
                item.sig.abi = Some(unwinding(&block.abi));
                let method = Method::required(with_cfgs(item.attrs), item.vis, item.sig);
                add_method(part, Method { is_foreign: true, ..method });
            }
            ForeignItem::Static(item) => {
                let attrs = with_cfgs(item.attrs);
                imports.extend(module_items::import(real, &attrs, &item.vis, &item.ident));
            }
            _ => {}
        }
    }
    imports
}

/// syn leaves `safe fn`, `safe static` and `unsafe static` as tokens. Returns whether it is `safe`.
fn without_safety(item: &ForeignItem) -> (ForeignItem, bool) {
    let ForeignItem::Verbatim(tokens) = item else { return (item.clone(), false) };
    let mut trees: Vec<_> = tokens.clone().into_iter().collect();
    let is_safety = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "safe" || word == "unsafe");
    let safety = trees.iter().position(is_safety).map(|position| trees.remove(position));
    let plain = syn::parse2(trees.into_iter().collect()).unwrap_or_else(|_| item.clone());
    (plain, safety.is_some_and(|word| word.to_string() == "safe"))
}

/// A failure must be able to unwind out of the mock.
fn unwinding(abi: &Abi) -> Abi {
    let name = abi.name.as_ref().map_or_else(|| String::from("C"), LitStr::value);
    match name.as_str() {
        "C" | "system" | "cdecl" | "stdcall" | "sysv64" | "win64" => Abi {
            name: Some(LitStr::new(&format!("{name}-unwind"), abi.extern_token.span)),
            ..abi.clone()
        },
        _ => abi.clone(),
    }
}
