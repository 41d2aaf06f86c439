//! `#[automock] trait`.

use super::cfg_variants::add_method;
use super::members::{parse_members, Member};
use crate::errors::Errors;
use crate::model::{Definition, Kind, Mock, Part, Provided, TraitId, TraitSource};
use crate::options::Options;
use crate::syntax::{
    attrs, bounds_on_self, declare_missing_lifetimes, is_static_bound, lifetime, mentions_word,
    param_argument, type_from, unraw,
};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{parse_quote, GenericParam, Generics, ItemTrait, Lifetime, Path, TypeParamBound};

pub fn parse(
    head: ItemTrait,
    contents: TokenStream,
    definition: &Definition,
    options: Options,
    errors: &mut Errors,
) -> Mock {
    let has_variant = !attrs::filter(&head.attrs, &|name| name == "make").is_empty();
    let target = match &options.target {
        Some(target) if has_variant || *target == head.ident => target.clone(),
        Some(target) if head.attrs.iter().any(|attr| mentions_word(attr, &target.to_string())) => {
            target.clone()
        }
        Some(target) => {
            errors.on(target, format_args!(
                "`target` names a variant of this trait, but no attribute below makes `{target}`\n\
                 add `#[trait_variant::make({target}: Send)]` after `#[automock]`; to rename the mock, write `name = ..`"
            ));
            head.ident.clone()
        }
        None => head.ident.clone(),
    };
    let name = mock_name(&target, &options);
    let supertraits: Vec<_> =
        head.supertraits.iter().chain(bounds_on_self(&head.generics)).cloned().collect();
    let mut impl_generics = head.generics.clone();
    for outlived in supertraits.iter().filter_map(outlived_lifetime) {
        make_outlive(&mut impl_generics, &outlived);
    }
    let generics = struct_generics(&impl_generics);
    let arguments: Vec<_> = generics.params.iter().map(param_argument).collect();
    let arguments = (!arguments.is_empty()).then(|| quote!(<#(#arguments),*>));

    let (path, self_ty) = (parse_quote!(#target #arguments), type_from(quote!(#name #arguments)));
    let mut part = part(&head, Part::new(Some(path), impl_generics, self_ty));
    add_members(&mut part, &head, parse_members(contents));
    Mock {
        name,
        original: target,
        vis: head.vis,
        attrs: attrs::scope_attrs(&head.attrs),
        generics,
        kind: Kind::Trait(TraitSource {
            supertraits,
            definition: definition.clone(),
            id: TraitId::new(definition),
        }),
        has_debug: true,
        parts: vec![part],
        stock_traits: Vec::new(),
        options,
    }
}

/// The lifetime that an implementor must outlive because of this supertrait.
fn outlived_lifetime(supertrait: &TypeParamBound) -> Option<Lifetime> {
    match supertrait {
        TypeParamBound::Lifetime(outlived) => Some(outlived.clone()),
        _ => is_static_bound(supertrait).then(|| lifetime("'static")),
    }
}

/// A mock outlives a lifetime only if all its parameters do.
fn make_outlive(generics: &mut Generics, outlived: &Lifetime) {
    for param in &mut generics.params {
        match param {
            GenericParam::Type(param) if !param.bounds.iter().any(is_static_bound) => {
                param.bounds.push(TypeParamBound::Lifetime(outlived.clone()))
            }
            GenericParam::Lifetime(param) if param.lifetime != *outlived => {
                param.bounds.push(outlived.clone())
            }
            _ => {}
        }
    }
}

pub fn mock_name(real: &Ident, options: &Options) -> Ident {
    let derived = || format_ident!("Mock{}", unraw(real), span = real.span());
    // A name equal to the real one is reported when the options are checked.
    options.name.clone().filter(|name| name != real).unwrap_or_else(derived)
}

/// The `trait_variant` attribute, if it rewrites the trait at `path`. `make(Variant: Send)` leaves
/// the annotated trait as it is.
fn variant(head: &ItemTrait, path: Option<&Path>) -> Option<attrs::TraitVariant> {
    let name = &path?.segments.last()?.ident;
    attrs::trait_variant(&head.attrs)
        .filter(|variant| variant.name.is_none() || *name != head.ident)
}

/// Completes `header` with the bounds and attributes that the trait's own header asks of an `impl`.
pub fn part(head: &ItemTrait, header: Part) -> Part {
    let variant = variant(head, header.trait_path.as_ref());
    Part {
        attrs: attrs::impl_attrs(&head.attrs),
        unsafety: head.unsafety,
        variant_bounds: variant.into_iter().flat_map(|variant| variant.bounds).collect(),
        ..header
    }
}

pub fn add_members(part: &mut Part, head: &ItemTrait, members: Vec<Member>) {
    let mut trait_attrs = attrs::signature_rewriters(&head.attrs);
    if let Some(attrs::TraitVariant { path, bounds, .. }) = variant(head, part.trait_path.as_ref())
    {
        trait_attrs.push(parse_quote!(#[#path(#bounds)]));
    }
    for member in members {
        match member {
            Member::Function(mut method, body) => {
                method.provided = body.map(|body| Provided {
                    trait_attrs: trait_attrs.clone(),
                    trait_generics: head.generics.clone(),
                    sig: method.sig.clone(),
                    body,
                });
                declare_missing_lifetimes(&mut method.sig, &part.generics);
                add_method(part, *method);
            }
            Member::Type(item) => part.types.push(item),
            Member::Const(vis, item) => part.consts.push((vis, item)),
            Member::Unreadable(_, tokens) => part.extra_items.extend(with_stub_body(tokens)),
        }
    }
}

/// A half-typed method, repeated in the mock so that the trait is still implemented. rustc merges
/// the two identical syntax errors.
fn with_stub_body(member: TokenStream) -> Option<TokenStream> {
    let mut trees: Vec<_> = member.into_iter().collect();
    let is_method = trees.iter().any(|tree| matches!(tree, TokenTree::Ident(word) if word == "fn"));
    let is_required = matches!(trees.pop(), Some(TokenTree::Punct(end)) if end.as_char() == ';');
    (is_method && is_required).then(|| quote!(#(#trees)* { __mockgen::std::unimplemented!("mockgen could not read this signature") }))
}

/// The trait's generics, for the mock struct. Defaults and bounds that mention `Self` are left out.
fn struct_generics(of_trait: &Generics) -> Generics {
    let mut generics = of_trait.clone();
    let drops_defaults = generics
        .type_params()
        .any(|param| param.default.as_ref().is_some_and(|ty| mentions_word(ty, "Self")));
    for param in &mut generics.params {
        match param {
            GenericParam::Type(param) => {
                param.bounds = param
                    .bounds
                    .iter()
                    .filter(|bound| !mentions_word(bound, "Self"))
                    .cloned()
                    .collect();
                param.default.take_if(|_| drops_defaults);
            }
            GenericParam::Const(param) => drop(param.default.take_if(|_| drops_defaults)),
            GenericParam::Lifetime(_) => {}
        }
    }
    if let Some(clause) = &mut generics.where_clause {
        clause.predicates = clause
            .predicates
            .iter()
            .filter(|predicate| !mentions_word(predicate, "Self"))
            .cloned()
            .collect();
    }
    generics
}
