//! `Self`, `Self::Item` and `Self::N` become what they are for the mock.

use super::subject::Subject;
use super::{Guesses, InheritedType};
use crate::model::Part;
use crate::syntax::{
    attrs, elide_anonymous_references, is_named, last_arguments, last_name, lifetime,
    mentions_word, substitute_parameters, text, type_from, visit_all_but_receiver,
    with_object_lifetime,
};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use std::ptr::from_ref;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Expr, Generics, Path, PathSegment, Signature, TraitItemType, Type, TypePath, WherePredicate,
};

pub struct Replaced {
    pub inherited_types: Vec<InheritedType>,
    /// The bounds that the mock must meet for the inherited types to exist.
    pub assumed: Vec<WherePredicate>,
    pub guesses: Guesses,
    /// A `Self::Name` that is left as it was.
    pub unknown: Option<Ident>,
}

struct Replacer<'a> {
    subject: &'a Subject<'a>,
    /// The associated types that are being expanded. One that refers to itself is left for rustc to
    /// report.
    open: Vec<*const TraitItemType>,
    unknown: Option<Ident>,
    /// A name was looked up in another `impl` block.
    has_guessed: bool,
    inherited_types: Vec<InheritedType>,
}

pub fn replace(sig: &mut Signature, outer: &mut Generics, subject: &Subject<'_>) -> Replaced {
    let mut replacer = Replacer::new(subject);
    visit_all_but_receiver(&mut replacer, sig);
    let mut guesses = Guesses::default();
    if replacer.has_guessed {
        guesses = Guesses::in_signature(&subject.method.sig, &|ty| {
            let mut replacer = Replacer::new(subject);
            replacer.visit_type_mut(ty);
            replacer.has_guessed
        });
    }
    replacer.visit_generics_mut(outer);
    let Replacer { unknown, inherited_types, .. } = replacer;
    let assumed = inherited_types
        .iter()
        .take(1)
        .flat_map(|it| it.assumptions(&subject.part.self_ty))
        .collect();
    Replaced { inherited_types, assumed, guesses, unknown }
}

impl<'a> Replacer<'a> {
    fn new(subject: &'a Subject<'a>) -> Self {
        Self {
            subject,
            open: Vec::new(),
            unknown: None,
            has_guessed: false,
            inherited_types: Vec::new(),
        }
    }

    fn replacement(&mut self, ty: &TypePath) -> Option<Type> {
        let self_ty = &self.subject.part.self_ty;
        let segments: Vec<_> = ty.path.segments.iter().collect();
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
            self.subject.mock.parts.iter().filter(is_owner).filter_map(definition).collect();
        // `IndexMut` means `Index`'s `Output`, not `Add`'s.
        let name = |part: &Part| part.trait_path.as_ref().map(last_name).unwrap_or_default();
        let is_namesake = |(part, _): &(&Part, _)| name(self.subject.part).contains(&name(part));
        if elsewhere.iter().any(is_namesake) {
            elsewhere.retain(is_namesake);
        }
        let found =
            match (Some(self.subject.part).filter(is_owner).and_then(definition), &elsewhere[..]) {
                (Some(own), _) => Some(own),
                (None, [only]) => {
                    self.has_guessed = true;
                    Some(*only)
                }
                (None, _) => None,
            };
        let value = match found {
            Some((_, known))
                if attrs::cfgs(&known.attrs).is_empty()
                    && !self.open.contains(&from_ref(known)) =>
            {
                let arguments: Vec<_> =
                    last_arguments(&Path::from(item.clone())).cloned().collect();
                let mut value = known.default.as_ref()?.1.clone();
                if !known.generics.params.is_empty() {
                    value = type_from(substitute_parameters(
                        value.to_token_stream(),
                        &known.generics,
                        &arguments,
                        None,
                    ));
                    elide_anonymous_references(&mut value);
                }
                self.open.push(known);
                self.visit_type_mut(&mut value);
                self.open.pop();
                value
            }
            Some((Part { trait_path, .. }, _)) => {
                type_from(quote!(<#self_ty as #trait_path>::#item))
            }
            None if owner.is_some() => return None,
            None => {
                let inherited = self.inherited(item);
                self.unknown =
                    self.unknown.take().or_else(|| inherited.is_none().then(|| item.ident.clone()));
                inherited?
            }
        };
        Some(if rest.is_empty() { value } else { type_from(quote!(<#value>#(::#rest)*)) })
    }

    /// `Self::N` becomes its value, since a generic mock cannot be named in an array's length.
    fn replace_in_expression(&mut self, tokens: TokenStream) -> TokenStream {
        let (trees, self_ty): (Vec<_>, _) =
            (tokens.into_iter().collect(), &self.subject.part.self_ty);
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
        let own = find(self.subject.part);
        let (_, known) = own.or_else(|| self.subject.mock.parts.iter().find_map(find))?;
        let (_, value) =
            known.default.as_ref().filter(|(_, value)| !mentions_word(value, "Self"))?;
        // An inherent constant would come before a trait's.
        self.has_guessed |= own.is_none() || self.subject.mock.parts.len() > 1;
        Some(value)
    }

    /// An associated type that no `impl` block of the mock clearly defines.
    fn inherited(&mut self, item: &PathSegment) -> Option<Type> {
        if !item.arguments.is_none() {
            let (self_ty, supertrait) =
                (&self.subject.part.self_ty, self.subject.mock.only_supertrait_with_types()?);
            return Some(type_from(quote!(<#self_ty as #supertrait>::#item)));
        }
        let inherited = InheritedType::new(&item.ident, self.subject)?;
        let ty = inherited.ty(self.subject.part);
        self.inherited_types.retain(|known| known.name != inherited.name);
        self.inherited_types.push(inherited);
        Some(ty)
    }
}

impl VisitMut for Replacer<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Path(path) = ty {
            let starts_at_self = path.qself.is_some()
                || path.path.segments.first().is_some_and(|first| first.ident == "Self");
            if let Some(replacement) = starts_at_self.then(|| self.replacement(path)).flatten() {
                *ty = match &replacement {
                    // A `dyn Trait` is `'static` as an associated type. That is written out, since
                    // behind a reference it would get another lifetime.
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
            *expr = Expr::Verbatim(self.replace_in_expression(expr.to_token_stream()));
        }
    }
}
