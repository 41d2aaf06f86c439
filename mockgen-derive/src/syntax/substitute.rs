//! Putting arguments in the place of generic parameters, token by token.

use super::{param_argument, param_ident, type_from};
use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::{GenericArgument, GenericParam, Generics, Path, TraitItemType};

struct Substitution<'a> {
    /// Whether it is a lifetime, its name, and what replaces it.
    pairs: Vec<(bool, String, TokenStream)>,
    home: Option<&'a Path>,
}

/// With `home`, also makes paths that start at `self` or `super` start from that module.
pub fn substitute_parameters(
    tokens: TokenStream,
    generics: &Generics,
    arguments: &[GenericArgument],
    home: Option<&Path>,
) -> TokenStream {
    let is_lifetime =
        |argument: &&GenericArgument| matches!(argument, GenericArgument::Lifetime(_));
    let mut lifetimes = arguments.iter().filter(is_lifetime);
    let mut others = arguments.iter().filter(|argument| {
        !is_lifetime(argument) && !matches!(argument, GenericArgument::AssocType(_))
    });
    let pair = |param: &GenericParam| {
        let given = match param {
            GenericParam::Lifetime(_) => {
                lifetimes.next().map_or_else(|| quote!('_), ToTokens::to_token_stream)
            }
            GenericParam::Type(param) => {
                others.next().map(grouped).or_else(|| param.default.as_ref().map(grouped))?
            }
            GenericParam::Const(param) => {
                others.next().map(grouped).or_else(|| param.default.as_ref().map(grouped))?
            }
        };
        Some((matches!(param, GenericParam::Lifetime(_)), param_ident(param).to_string(), given))
    };
    Substitution { pairs: generics.params.iter().filter_map(pair).collect(), home }.apply(tokens)
}

pub fn with_self_as(tokens: TokenStream, name: &Ident) -> TokenStream {
    let pairs = vec![(false, String::from("Self"), name.to_token_stream())];
    Substitution { pairs, home: None }.apply(tokens)
}

fn grouped(tokens: impl ToTokens) -> TokenStream {
    Group::new(Delimiter::None, tokens.to_token_stream()).to_token_stream()
}

/// Renames a generic associated type's parameters to those that the option uses, which may differ
/// from the trait's.
pub fn adopt_parameter_names(item: &mut TraitItemType, of_option: &Generics) {
    let names: Vec<GenericArgument> = item
        .generics
        .params
        .iter()
        .filter_map(|param| syn::parse2(param_argument(param)).ok())
        .collect();
    if let (Some((_, value)), false) = (&mut item.default, of_option.params.is_empty()) {
        *value = type_from(substitute_parameters(value.to_token_stream(), of_option, &names, None));
    }
}

impl Substitution<'_> {
    fn apply(&self, tokens: TokenStream) -> TokenStream {
        let trees: Vec<_> = tokens.into_iter().collect();
        let punct = |index: usize| match trees.get(index) {
            Some(TokenTree::Punct(punct)) => Some((punct.as_char(), punct.spacing())),
            _ => None,
        };
        let mut output: Vec<TokenTree> = Vec::new();
        for (index, tree) in trees.iter().enumerate() {
            let before = index.checked_sub(1).and_then(punct).map(|(char, _)| char);
            let continues_path = before == Some('.')
                || index.checked_sub(2).and_then(punct) == Some((':', Spacing::Joint));
            let replacement = match tree {
                TokenTree::Group(group) => {
                    let mut inner = Group::new(group.delimiter(), self.apply(group.stream()));
                    inner.set_span(group.span());
                    Some(inner.into_token_stream())
                }
                TokenTree::Ident(ident) if !continues_path => {
                    let (name, is_lifetime) = (ident.to_string(), before == Some('\''));
                    let pair =
                        self.pairs.iter().find(|pair| pair.0 == is_lifetime && pair.1 == name);
                    if pair.is_some() && is_lifetime {
                        output.pop();
                    }
                    let starts_path = punct(index + 1) == Some((':', Spacing::Joint));
                    pair.map(|pair| pair.2.clone())
                        .or_else(|| self.rebase(&name).filter(|_| starts_path))
                }
                _ => None,
            };
            output.extend(replacement.unwrap_or_else(|| tree.clone().into()));
        }
        output.into_iter().collect()
    }

    fn rebase(&self, start: &str) -> Option<TokenStream> {
        let home = self.home?;
        let outer: Vec<_> = home.segments.iter().take(home.segments.len() - 1).collect();
        let leading = home.leading_colon;
        match start {
            "self" => Some(quote!(#home)),
            "super" if home.segments.last()?.ident == "super" => Some(quote!(#home::super)),
            "super" if outer.is_empty() => Some(quote!(self)),
            "super" => Some(quote!(#leading #(#outer)::*)),
            _ => None,
        }
    }
}
