//! `Self`, `Self::Item` and `Self::N` become what they are for the mock.

use super::{guesses, substitute_parameters, Obstacle, Unmockable};
use crate::gather::Gather;
use crate::model::{Kind, Mock, Part};
use crate::syntax::{
    is_named, last_arguments, last_name, lifetime, mentions_word, text, type_from,
    visit_all_but_receiver, with_object_lifetime,
};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Generics, Path, Signature, Type, TypeParamBound, TypePath};

/// Associated types may refer to each other, but not for ever.
const DEEPEST: usize = 16;

struct Replacer<'a> {
    mock: &'a Mock,
    part: &'a Part,
    depth: usize,
    unknown: Option<Ident>,
    /// The names that were looked up in another `impl` block.
    guesses: Vec<Ident>,
    replaced: Replaced,
}

#[derive(Default)]
pub struct Replaced {
    pub has_substitutions: bool,
    /// A `Self` in their output cannot be seen.
    pub type_macros: Vec<Type>,
    /// Statements that compile only if the replacements were right.
    pub checks: TokenStream,
}

pub fn replace(
    written: &Signature,
    sig: &mut Signature,
    outer: &mut Generics,
    mock: &Mock,
    part: &Part,
) -> Result<Replaced, Unmockable> {
    let mut replacer = Replacer::new(mock, part);
    visit_all_but_receiver(&mut replacer, sig);
    if !replacer.guesses.is_empty() {
        let declared = written.generics.lifetimes().chain(part.generics.lifetimes());
        let in_scope = declared.map(|param| param.lifetime.clone()).gather();
        let checks = guesses::checks(written, in_scope, &mut |ty| {
            let mut replacer = Replacer::new(mock, part);
            replacer.visit_type_mut(ty);
            replacer.replaced.has_substitutions.then_some(replacer.guesses.len())
        });
        if checks.guesses_covered < replacer.guesses.len() {
            replacer.unknown = replacer.guesses.pop();
        }
        replacer.replaced.checks = checks.statements;
    }
    replacer.visit_generics_mut(outer);
    replacer
        .unknown
        .map_or(Ok(replacer.replaced), |name| Err(Obstacle::UnknownAssociatedType(name).into()))
}

impl<'a> Replacer<'a> {
    fn new(mock: &'a Mock, part: &'a Part) -> Self {
        let replaced = Replaced::default();
        Self { mock, part, depth: 0, unknown: None, guesses: Vec::new(), replaced }
    }

    fn replacement(&mut self, ty: &TypePath) -> Option<Type> {
        let self_ty = &self.part.self_ty;
        let segments: Vec<_> = ty.path.segments.iter().gather();
        let (owner, item, rest) = match (&ty.qself, &segments[..]) {
            (None, [only]) if only.ident == "Self" => return Some(self_ty.clone()),
            (None, [first, item, rest @ ..]) if first.ident == "Self" => (None, *item, rest),
            (Some(qself), _) if is_named(&qself.ty, "Self") => {
                let (item, rest) = segments.get(qself.position..)?.split_first()?;
                (qself.position.checked_sub(1).map(|last| segments[last]), *item, rest)
            }
            _ => return None,
        };
        let is_owner = |part: &&Part| {
            owner.is_none_or(|owner| {
                part.trait_path.as_ref().and_then(|path| path.segments.last()).map(text)
                    == Some(text(owner))
            })
        };
        let definition = |part: &'a Part| {
            Some((part, part.types.iter().find(|known| known.ident == item.ident)?))
        };
        let mut elsewhere: Vec<_> =
            self.mock.parts.iter().filter(is_owner).filter_map(definition).gather();
        // `IndexMut` means `Index`'s `Output`, not `Add`'s.
        let name = |part: &Part| part.trait_path.as_ref().map(last_name).unwrap_or_default();
        let is_namesake = |(part, _): &(&Part, _)| name(self.part).contains(&name(part));
        if elsewhere.iter().any(is_namesake) {
            elsewhere.retain(is_namesake);
        }
        let found = match (Some(self.part).filter(is_owner).and_then(definition), &elsewhere[..]) {
            (Some(own), _) => Some(own),
            (None, [only]) => {
                self.guesses.push(item.ident.clone());
                Some(*only)
            }
            (None, [_, _, ..]) if owner.is_none() => {
                self.unknown = Some(item.ident.clone());
                return None;
            }
            (None, _) => None,
        };
        let value = match found {
            Some((_, known))
                if crate::parse::cfgs(&known.attrs).is_empty() && self.depth < DEEPEST =>
            {
                let arguments: Vec<_> = last_arguments(&Path::from(item.clone())).cloned().gather();
                let mut value = known.default.as_ref()?.1.clone();
                if !known.generics.params.is_empty() {
                    value = type_from(substitute_parameters(
                        value.to_token_stream(),
                        &known.generics,
                        &arguments,
                        None,
                    ));
                    super::lifetimes::elide_anonymous_references(&mut value);
                }
                self.depth += 1;
                self.visit_type_mut(&mut value);
                self.depth -= 1;
                value
            }
            Some((Part { trait_path, .. }, _)) => {
                type_from(quote!(<#self_ty as #trait_path>::#item))
            }
            None if owner.is_some() => return None,
            None => {
                let Some(supertrait) = self.only_supertrait() else {
                    self.unknown = Some(item.ident.clone());
                    return None;
                };
                type_from(quote!(<#self_ty as #supertrait>::#item))
            }
        };
        Some(if rest.is_empty() { value } else { type_from(quote!(<#value>#(::#rest)*)) })
    }

    /// `Self::N` becomes its value, since a generic mock cannot be named in an array's length.
    fn replace_in_expression(&mut self, tokens: TokenStream) -> TokenStream {
        let (trees, self_ty): (Vec<_>, _) = (tokens.into_iter().gather(), &self.part.self_ty);
        let (mut output, mut rest) = (TokenStream::new(), &trees[..]);
        while let [first, others @ ..] = rest {
            rest = others;
            output.extend(match (first, others) {
                (
                    TokenTree::Ident(word),
                    [TokenTree::Punct(_), TokenTree::Punct(_), TokenTree::Ident(name), after @ ..],
                ) if word == "Self" => {
                    rest = after;
                    self.constant(name)
                        .map_or_else(|| quote!(<#self_ty>::#name), |value| quote!({ #value }))
                }
                (TokenTree::Ident(word), _) if word == "Self" => quote!(#self_ty),
                (TokenTree::Group(group), _) => {
                    Group::new(group.delimiter(), self.replace_in_expression(group.stream()))
                        .into_token_stream()
                }
                (other, _) => other.to_token_stream(),
            });
        }
        output
    }

    fn constant(&mut self, name: &Ident) -> Option<&'a Expr> {
        let find = |part: &'a Part| part.consts.iter().find(|(_, known)| known.ident == *name);
        let own = find(self.part);
        let (_, known) = own.or_else(|| self.mock.parts.iter().find_map(find))?;
        let (_, value) =
            known.default.as_ref().filter(|(_, value)| !mentions_word(value, "Self"))?;
        // An inherent constant would come before a trait's.
        if own.is_none() || self.mock.parts.len() > 1 {
            self.guesses.push(name.clone());
        }
        Some(value)
    }

    /// The one supertrait that can have associated types, which the user implements by hand.
    fn only_supertrait(&self) -> Option<Path> {
        let Kind::Trait { supertraits } = &self.mock.kind else { return None };
        let mut candidates = supertraits.iter().filter_map(|bound| match bound {
            TypeParamBound::Trait(bound)
                if !super::bounds::has_no_associated_types(&last_name(&bound.path)) =>
            {
                Some(&bound.path)
            }
            _ => None,
        });
        let mut only = candidates.next().filter(|_| candidates.next().is_none())?.clone();
        if let Some(syn::PathArguments::AngleBracketed(arguments)) =
            only.segments.last_mut().map(|last| &mut last.arguments)
        {
            let is_binding = |argument: &syn::GenericArgument| {
                matches!(argument, syn::GenericArgument::AssocType(_))
            };
            arguments.args =
                arguments.args.iter().filter(|argument| !is_binding(argument)).cloned().gather();
        }
        Some(only)
    }
}

impl VisitMut for Replacer<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Macro(_) = ty {
            self.replaced.type_macros.push(ty.clone());
        } else if let Type::Path(path) = ty {
            let starts_at_self = path.qself.is_some()
                || path.path.segments.first().is_some_and(|first| first.ident == "Self");
            if let Some(replacement) = starts_at_self.then(|| self.replacement(path)).flatten() {
                self.replaced.has_substitutions = true;
                *ty = match &replacement {
                    // As an associated type it is `'static`; behind a reference it would not be.
                    Type::TraitObject(object) => with_object_lifetime(object, &lifetime("'static")),
                    _ => replacement,
                };
                return;
            }
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if mentions_word(&expr, "Self") {
            self.replaced.has_substitutions = true;
            *expr = Expr::Verbatim(self.replace_in_expression(expr.to_token_stream()));
        }
    }
}
