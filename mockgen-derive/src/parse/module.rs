//! `#[automock] mod`.

use super::{attrs, Options};
use crate::errors::Errors;
use crate::gather::Gather;
use crate::model::{Declaration, Kind, Mock, Part};
use crate::syntax::{type_from, unraw};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, ToTokens};
use syn::parse::{ParseStream, Parser};
use syn::{
    Abi, Attribute, ForeignItem, Generics, Item, ItemForeignMod, ItemMod, LitStr, Safety,
    Visibility,
};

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
    let (inner_attrs, items) = read_items.parse2(contents).ok()?;

    let real = &head.ident;
    let mut part = Part::new(None, Generics::default(), type_from(quote!(())));
    let mut carried = TokenStream::new();
    for item in items {
        carried.extend(match item {
            Item::Fn(item) => {
                part.add_method(Declaration {
                    attrs: item.attrs,
                    vis: item.vis,
                    sig: item.sig,
                    body: None,
                    is_foreign: false,
                });
                continue;
            }
            Item::ForeignMod(block) => add_foreign(&mut part, block, real),
            Item::Use(_) | Item::Const(_) | Item::Static(_) | Item::Type(_) => {
                item.into_token_stream()
            }
            Item::Macro(ref definition)
                if definition.ident.is_some() && definition.attrs.is_empty() =>
            {
                item.into_token_stream()
            }
            Item::Struct(ref ty) => same_item(real, &ty.attrs, &ty.vis, &ty.ident, &item),
            Item::Enum(ref ty) => same_item(real, &ty.attrs, &ty.vis, &ty.ident, &item),
            Item::Union(ref ty) => same_item(real, &ty.attrs, &ty.vis, &ty.ident, &item),
            Item::Trait(ref ty) => same_item(real, &ty.attrs, &ty.vis, &ty.ident, &item),
            Item::Mod(inner) => {
                same_item(real, &inner.attrs, &inner.vis, &inner.ident, &TokenStream::new())
            }
            _ => continue,
        });
    }

    let as_outer = |attr| Attribute { style: syn::AttrStyle::Outer, ..attr };
    let all_attrs: Vec<_> = head.attrs.iter().cloned().chain(inner_attrs).map(as_outer).gather();
    let derived = || format_ident!("mock_{}", unraw(real), span = real.span());
    Some(Mock {
        name: options.name.clone().filter(|name| name != real).unwrap_or_else(derived),
        original: real.clone(),
        vis: head.vis.clone(),
        attrs: attrs::scope_attrs(&all_attrs),
        generics: Generics::default(),
        kind: Kind::Module(carried),
        has_debug: false,
        parts: vec![part],
        stock_traits: Vec::new(),
        options,
    })
}

/// The real item if the mock module can see it, so that both modules speak of one type.
fn same_item(
    real: &Ident,
    attrs: &[Attribute],
    vis: &Visibility,
    name: &Ident,
    copy: &dyn ToTokens,
) -> TokenStream {
    let cfgs = attrs::cfgs(attrs);
    match vis {
        Visibility::Inherited => copy.to_token_stream(),
        _ => quote!(#(#cfgs)* #vis use super::#real::#name;),
    }
}

fn add_foreign(part: &mut Part, block: ItemForeignMod, real: &Ident) -> TokenStream {
    let mut carried = TokenStream::new();
    for item in block.items {
        match item {
            ForeignItem::Fn(mut item) => {
                item.sig.safety = match item.sig.safety {
                    Safety::Safe(_) => Safety::Default,
                    _ => Safety::Unsafe(Default::default()),
                };
                item.sig.abi = Some(unwinding(&block.abi));
                let attrs = attrs::cfgs(&block.attrs).into_iter().chain(item.attrs).gather();
                part.add_method(Declaration {
                    attrs,
                    vis: item.vis,
                    sig: item.sig,
                    body: None,
                    is_foreign: true,
                });
            }
            ForeignItem::Static(item) => {
                let attrs: Vec<_> = block.attrs.iter().cloned().chain(item.attrs).gather();
                carried.extend(same_item(
                    real,
                    &attrs,
                    &item.vis,
                    &item.ident,
                    &TokenStream::new(),
                ));
            }
            _ => {}
        }
    }
    carried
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
