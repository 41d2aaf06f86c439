//! `#[automock] impl`.

use super::associated_items::leave_unset;
use super::cfg_variants::add_method;
use super::members::{parse_members, Member};
use super::trait_item::mock_name;
use crate::errors::Errors;
use crate::model::{Kind, Mock, Part};
use crate::options::Options;
use crate::syntax::{
    as_ident, as_path, attrs, last_arguments, name_elided, param_ident, type_from,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{parse_quote, GenericArgument, GenericParam, Generics, ItemImpl, Path};

pub fn parse(
    mut head: ItemImpl,
    contents: TokenStream,
    options: Options,
    errors: &mut Errors,
) -> Option<Mock> {
    let real = (*head.self_ty).clone();
    for (index, lifetime) in name_elided(&mut head.self_ty, "'__impl").into_iter().enumerate() {
        head.generics.params.insert(index, parse_quote!(#lifetime));
    }
    let is_parameter = as_ident(&real)
        .is_some_and(|name| head.generics.type_params().any(|param| param.ident == *name));
    let Some((path, last)) = as_path(&head.self_ty)
        .filter(|_| !is_parameter)
        .and_then(|path| Some((path, path.segments.last()?)))
    else {
        errors.on(
            &real,
            "`#[automock]` names the mock after the type, so it needs an `impl` for a named type\n\
                          put `#[automock]` on the trait, or write the mock with `mock!`",
        );
        return None;
    };
    let name = mock_name(&last.ident, &options);
    let mut part = part(&head, &name, path);
    part.attrs = attrs::impl_attrs(&head.attrs);
    add_members(
        &mut part,
        parse_members(contents)
            .into_iter()
            .filter(|member| !matches!(member, Member::Unreadable(..))),
        errors,
    );
    Some(Mock {
        name,
        original: last.ident.clone(),
        vis: parse_quote!(pub),
        attrs: attrs::scope_attrs(&head.attrs),
        generics: struct_generics(&head.generics, path),
        kind: Kind::Impl(head.self_ty.clone()),
        has_debug: true,
        parts: vec![part],
        stock_traits: Vec::new(),
        options,
    })
}

/// The block's header, with the mock in place of the real type.
pub fn part(head: &ItemImpl, mock: &Ident, real: &Path) -> Part {
    let arguments = real.segments.last().map(|segment| &segment.arguments);
    let trait_path = head.trait_.as_ref().map(|(_, path, _)| path.clone());
    let mut part =
        Part::new(trait_path, head.generics.clone(), type_from(quote!(#mock #arguments)));
    part.unsafety = head.unsafety;
    let variant = attrs::trait_variant(&head.attrs);
    part.variant_bounds = variant.into_iter().flat_map(|variant| variant.bounds).collect();
    part
}

pub fn add_members(
    part: &mut Part,
    members: impl IntoIterator<Item = Member>,
    errors: &mut Errors,
) {
    for member in members {
        match member {
            // The body needs the real type's fields, so a mock cannot run it.
            Member::Function(method, _) => add_method(part, *method),
            Member::Type(mut item) => {
                if item.default.is_none() {
                    let message =
                        format!("the mock needs a type here; write `type {} = ..;`", item.ident);
                    errors.on(&item, message);
                    leave_unset(&mut item, &mut part.generics);
                }
                part.types.push(item);
            }
            Member::Const(vis, mut item) => {
                if item.default.is_none() {
                    let error =
                        syn::Error::new_spanned(&item, "the mock needs a value here; add `= ..`");
                    item.default =
                        Some((Default::default(), syn::Expr::Verbatim(error.into_compile_error())));
                }
                part.consts.push((vis, item));
            }
            Member::Unreadable(error, _) => errors.push(error),
        }
    }
}

/// One parameter for each argument of the real type, which may be concrete or in another order.
fn struct_generics(of_impl: &Generics, real: &Path) -> Generics {
    let declared =
        |name: &Ident| of_impl.params.iter().find(|param| param_ident(param) == name).cloned();
    let mut params: Vec<GenericParam> = Vec::new();
    let mut is_plain = true;
    for (index, argument) in last_arguments(real).enumerate() {
        let known = match argument {
            GenericArgument::Lifetime(lifetime) => of_impl
                .lifetimes()
                .find(|param| param.lifetime.ident == lifetime.ident)
                .cloned()
                .map(GenericParam::Lifetime),
            GenericArgument::Type(ty) => as_ident(ty).and_then(declared),
            _ => None,
        };
        let known = known
            .filter(|known| !params.iter().any(|param| param_ident(param) == param_ident(known)));
        is_plain &= known.is_some();
        let made_up = format_ident!("__P{index}");
        params.push(known.unwrap_or_else(|| match argument {
            GenericArgument::Lifetime(_) => GenericParam::Lifetime(syn::LifetimeParam::new(
                crate::syntax::lifetime(&format!("'__p{index}")),
            )),
            GenericArgument::Const(_) => parse_quote!(const #made_up: usize),
            _ => parse_quote!(#made_up: ?::core::marker::Sized),
        }));
    }
    if is_plain && params.len() == of_impl.params.len() {
        return Generics { params: params.into_iter().collect(), ..of_impl.clone() };
    }
    // The bounds may name parameters that the struct does not have.
    for param in &mut params {
        match param {
            GenericParam::Type(param) => param.bounds = parse_quote!(?::core::marker::Sized),
            GenericParam::Lifetime(param) => param.bounds.clear(),
            GenericParam::Const(_) => {}
        }
    }
    parse_quote!(<#(#params),*>)
}
