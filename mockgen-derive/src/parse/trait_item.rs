//! `#[automock] trait`.

use super::members::{parse_members, Member};
use super::{attrs, Options};
use crate::errors::{nearest, Errors};
use crate::gather::Gather;
use crate::model::{Kind, Mock, Part};
use crate::syntax::{
    is_static_bound, lifetime, mentions_word, param_argument, text, type_from, unraw,
};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{
    parse_quote, Expr, GenericParam, Generics, ItemTrait, Lifetime, Path, Type, TypeParamBound,
    WherePredicate,
};

pub fn parse(
    mut head: ItemTrait,
    contents: TokenStream,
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
    for outlived in outlived_by_self(&head) {
        make_outlive(&mut head.generics, &outlived);
    }
    let generics = struct_generics(&head.generics);
    let arguments: Vec<_> = generics.params.iter().map(param_argument).gather();
    let arguments = (!arguments.is_empty()).then(|| quote!(<#(#arguments),*>));

    let trait_path = parse_quote!(#target #arguments);
    let mut part = part(
        &head,
        contents,
        trait_path,
        head.generics.clone(),
        type_from(quote!(#name #arguments)),
    );
    // `make(Variant: Send)` leaves the annotated trait as it is.
    let is_local_variant =
        target == head.ident && head.attrs.iter().any(attrs::makes_named_variant);
    part.has_send_futures &= !is_local_variant;
    part.has_send_variant = has_variant && part.has_send_futures;
    Mock {
        name,
        original: target,
        vis: head.vis,
        attrs: attrs::scope_attrs(&head.attrs),
        generics,
        kind: Kind::Trait { supertraits: head.supertraits.into_iter().gather() },
        has_debug: true,
        parts: vec![part],
        stock_traits: Vec::new(),
        options,
    }
}

/// The lifetimes that an implementor must outlive.
fn outlived_by_self(head: &ItemTrait) -> Vec<Lifetime> {
    let predicates = head.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let on_self = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(on) if text(&on.bounded_ty) == "Self" => Some(&on.bounds),
        _ => None,
    });
    let outlived = |bound: &TypeParamBound| match bound {
        TypeParamBound::Lifetime(outlived) => Some(outlived.clone()),
        _ => is_static_bound(bound).then(|| lifetime("'static")),
    };
    head.supertraits.iter().chain(on_self.flatten()).filter_map(outlived).gather()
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
    // A name equal to the real one is reported by `validate`.
    options.name.clone().filter(|name| name != real).unwrap_or_else(derived)
}

/// The mock's `impl` of a trait, with its associated items still to be filled in.
pub fn part(
    head: &ItemTrait,
    contents: TokenStream,
    path: Path,
    generics: Generics,
    self_ty: Type,
) -> Part {
    let mut part = Part::new(Some(path), generics, self_ty);
    part.attrs = attrs::impl_attrs(&head.attrs);
    part.unsafety = head.unsafety;
    part.has_send_futures = attrs::has_send_futures(&head.attrs);
    for member in parse_members(contents) {
        match member {
            Member::Function(mut declared) => {
                crate::normalize::declare_missing_lifetimes(&mut declared.sig, &part.generics);
                part.add_method(declared);
            }
            Member::Type(item) => part.types.push(item),
            Member::Const(vis, item) => part.consts.push((vis, item)),
            Member::Unreadable(_, tokens) => part.extra_items.extend(with_stub_body(tokens)),
        }
    }
    part
}

/// A half-typed method, repeated in the mock so that the trait is still implemented. rustc merges
/// the two identical syntax errors.
fn with_stub_body(member: TokenStream) -> Option<TokenStream> {
    let mut trees: Vec<_> = member.into_iter().gather();
    let is_method = trees.iter().any(|tree| matches!(tree, TokenTree::Ident(word) if word == "fn"));
    let is_required = matches!(trees.pop(), Some(TokenTree::Punct(end)) if end.as_char() == ';');
    (is_method && is_required).then(|| quote!(#(#trees)* { __mockgen::std::unimplemented!("mockgen could not read this signature") }))
}

/// A struct cannot say `Self` in its defaults, and need not in its bounds.
fn struct_generics(of_trait: &Generics) -> Generics {
    let mut generics = of_trait.clone();
    let drops_defaults = generics
        .type_params()
        .any(|param| param.default.as_ref().is_some_and(|(_, ty)| mentions_word(ty, "Self")));
    for param in &mut generics.params {
        match param {
            GenericParam::Type(param) => {
                param.bounds = param
                    .bounds
                    .iter()
                    .filter(|bound| !mentions_word(bound, "Self"))
                    .cloned()
                    .gather();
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
            .gather();
    }
    generics
}

/// Gives the associated types and consts of the mock's traits their values from the options.
pub fn fill_associated_items(mock: &mut Mock, errors: &mut Errors) {
    // In an `impl` block the values are already there, and no option may contradict them.
    let written_parts = match mock.kind {
        Kind::Trait { .. } => 0,
        _ => mock.parts.iter().take_while(|part| !part.is_supertrait).count(),
    };
    let (options, parts) = (&mock.options, &mut mock.parts[written_parts..]);

    let declared: Vec<_> =
        parts.iter().flat_map(|part| &part.types).map(|item| item.ident.to_string()).gather();
    let given: Vec<_> = options.types.iter().map(|option| &option.name).gather();
    let meant = intended_names(&given, &declared, "type", errors);
    for part in parts.iter_mut() {
        for item in &mut part.types {
            let name = item.ident.clone();
            if let Some((option, _)) =
                options.types.iter().zip(&meant).find(|(_, meant)| name == meant)
            {
                item.default = Some((Default::default(), option.value.clone()));
                crate::normalize::adopt_parameter_names(item, &option.generics);
            } else if item.default.is_none() {
                if !options.garbled.contains(&name) {
                    let parameters = text(&item.generics).replace(' ', "");
                    let message = format!("the mock needs a type for `{name}`; write `#[automock(type {name}{parameters} = ..;)]`");
                    let (conditions, error) =
                        (attrs::cfgs(&item.attrs), in_place_error(&name, message));
                    part.extra_items.extend(quote!(#(#conditions)* #error));
                }
                leave_unset(item, &mut part.generics);
            }
        }
    }

    let declared: Vec<_> =
        parts.iter().flat_map(|part| &part.consts).map(|(_, item)| item.ident.to_string()).gather();
    let given: Vec<_> = options.consts.iter().map(|option| &option.name).gather();
    let meant = intended_names(&given, &declared, "const", errors);
    for (_, item) in parts.iter_mut().flat_map(|part| &mut part.consts) {
        let name = &item.ident;
        if let Some((option, _)) =
            options.consts.iter().zip(&meant).find(|(_, meant)| name == meant)
        {
            item.default = Some((Default::default(), option.value.clone()));
        } else if item.default.is_none() {
            let message = format!(
                "the mock needs a value for `{name}`; write `#[automock(const {name}: {} = ..;)]`",
                text(&item.ty)
            );
            item.default =
                Some((Default::default(), Expr::Verbatim(in_place_error(name, message))));
        }
    }
}

/// Gives the type a stand-in, and has the `impl` assume its bounds, so that no more errors follow.
pub fn leave_unset(item: &mut syn::TraitItemType, of_impl: &mut Generics) {
    item.default = Some((Default::default(), parse_quote!(__mockgen::Unset)));
    if item.generics.params.is_empty() && attrs::cfgs(&item.attrs).is_empty() {
        let is_assumable = |bound: &&syn::TypeParamBound| matches!(bound, syn::TypeParamBound::Trait(bound) if bound.maybe.is_none() && bound.lifetimes.is_none());
        for bound in
            item.bounds.iter().filter(is_assumable).filter(|bound| !mentions_word(bound, "Self"))
        {
            of_impl
                .make_where_clause()
                .predicates
                .push(parse_quote!(for<'__any> __mockgen::Unset: #bound));
        }
    }
}

/// An error that stands in the `impl`, and so is subject to the item's `cfg`.
fn in_place_error(name: &Ident, message: String) -> TokenStream {
    syn::Error::new(name.span(), message).into_compile_error()
}

/// The declared name that each given one stands for. A misspelt one is reported, and then used.
fn intended_names(
    given: &[&Ident],
    declared: &[String],
    what: &str,
    errors: &mut Errors,
) -> Vec<String> {
    let is_open = |name: &&String| !given.iter().any(|given| given == name);
    let resolve = |name: &&Ident| {
        let spelt = name.to_string();
        if declared.contains(&spelt) {
            return spelt;
        }
        let meant = nearest(&spelt, declared.iter().filter(is_open).map(String::as_str));
        let mend = match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => String::from(
                "remove the option; for a supertrait's, name the supertrait in `extends(..)`",
            ),
        };
        errors.on(name, format_args!("there is no associated {what} `{name}` to set; {mend}"));
        meant.map_or(spelt, str::to_owned)
    };
    given.iter().map(resolve).gather()
}
