//! The values of a mock's associated types and consts, which come from its options.

use crate::errors::{nearest, Errors};
use crate::model::{Kind, Mock, Origin};
use crate::syntax::{adopt_parameter_names, attrs, mentions_word, text};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{parse_quote, Expr, Generics};

/// Gives the associated types and consts of the mock's traits their values from the options.
pub fn fill(mock: &mut Mock, errors: &mut Errors) {
    // In an `impl` block the values are already there, and no option may contradict them.
    let written_parts = match mock.kind {
        Kind::Trait(_) => 0,
        _ => mock.parts.iter().take_while(|part| matches!(part.origin, Origin::Written)).count(),
    };
    let (options, parts) = (&mock.options, &mut mock.parts[written_parts..]);

    let declared: Vec<_> =
        parts.iter().flat_map(|part| &part.types).map(|item| item.ident.to_string()).collect();
    let given: Vec<_> = options.typed.types.iter().map(|option| &option.name).collect();
    let meant = intended_names(&given, &declared, "type", errors);
    for part in parts.iter_mut() {
        for item in &mut part.types {
            let name = item.ident.clone();
            if let Some((option, _)) =
                options.typed.types.iter().zip(&meant).find(|(_, meant)| name == meant)
            {
                item.default = Some((Default::default(), option.value.clone()));
                adopt_parameter_names(item, &option.generics);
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

    let declared: Vec<_> = parts
        .iter()
        .flat_map(|part| &part.consts)
        .map(|(_, item)| item.ident.to_string())
        .collect();
    let given: Vec<_> = options.typed.consts.iter().map(|option| &option.name).collect();
    let meant = intended_names(&given, &declared, "const", errors);
    for (_, item) in parts.iter_mut().flat_map(|part| &mut part.consts) {
        let name = &item.ident;
        if let Some((option, _)) =
            options.typed.consts.iter().zip(&meant).find(|(_, meant)| name == meant)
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

/// For an associated type that the user has not given. It gets a placeholder, and the `impl`
/// assumes that this meets its bounds, so that no more errors follow.
pub fn leave_unset(item: &mut syn::TraitItemType, of_impl: &mut Generics) {
    item.default = Some((Default::default(), parse_quote!(__mockgen::Unset)));
    if item.generics.params.is_empty() && attrs::cfgs(&item.attrs).is_empty() {
        let is_assumable = |bound: &&syn::TypeParamBound| matches!(bound, syn::TypeParamBound::Trait(bound) if matches!(bound.modifier, syn::TraitBoundModifier::None) && bound.lifetimes.is_none());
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

/// An error that is emitted inside the `impl`, so that it is reported only if the item's `cfg`
/// holds.
fn in_place_error(name: &Ident, message: String) -> TokenStream {
    syn::Error::new(name.span(), message).into_compile_error()
}

/// For each name in the options, the associated item that it means. A misspelt name is reported,
/// and then treated as if it were right.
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
        let fix = match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => String::from(
                "remove the option; for a supertrait's, name the supertrait in `extends(..)`",
            ),
        };
        errors.on(name, format_args!("there is no associated {what} `{name}` to set; {fix}"));
        meant.map_or(spelt, str::to_owned)
    };
    given.iter().map(resolve).collect()
}
