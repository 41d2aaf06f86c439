//! How each argument reaches matchers and answers.

use super::async_trait::left_to_inference;
use super::bounds::Combiner;
use super::concretize::{Objection, Spellings};
use super::erasable::erasable_params;
use super::erase::Eraser;
use super::erased_arg::Node;
use super::opaque::Opaque;
use crate::syntax::attrs::Concretize;
use crate::syntax::{
    as_generated, inside, mentions, mentions_lifetime, peel, readable, type_from, type_named,
    typed_inputs, unraw,
};
use proc_macro2::{Ident, Span};
use quote::{format_ident, quote};
use std::slice::from_ref;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericParam, Lifetime, Pat, Signature, Type};

pub struct Param {
    /// Its name in the generated method, and in reports.
    pub binding: Ident,
    /// What an answering closure receives.
    pub ty: Type,
    /// What a matcher receives a reference to.
    pub view: Type,
    /// It is converted to `ty` before anything looks at it.
    pub conversion: Option<Node>,
    pub passing: Passing,
    /// Real code accepts `ty` in the place of the declared type.
    pub keeps_bounds: bool,
    /// How a report can show it, if it has no `Debug`.
    pub legible: Option<Legible>,
    /// A report must not format it.
    pub is_withheld: bool,
}

pub enum Passing {
    Value,
    Reference,
    Erased(Box<Node>),
    /// Closures get `()` in its place.
    Opaque,
}

/// How a report can show an argument that has no `Debug`.
pub enum Legible {
    ByDisplay,
    ByAsRef(Box<Type>),
    /// The view is an `Option` or a slice of references to such values.
    Inside(Box<Legible>),
}

pub struct Arguments {
    pub params: Vec<Param>,
    /// Type parameters that no expectation has to name.
    pub erased: Vec<Ident>,
    /// Type parameters made up for the `impl Trait`s that could not be erased.
    pub inferred: Vec<Ident>,
    /// Of `erased`, those that were erased as if they were spelt `impl Bounds`.
    pub respelt: Vec<Ident>,
    /// Why a parameter that `#[concretize(..)]` names cannot be erased. If so, none of those is
    /// erased.
    pub objection: Option<Objection>,
}

impl Param {
    /// The name that reports and docs show, which also has to be valid as a closure's parameter.
    pub fn name(&self) -> String {
        if self.binding == "self" {
            String::from("this")
        } else {
            unraw(&self.binding)
        }
    }

    pub fn is_as_declared(&self) -> bool {
        self.conversion.is_none() && !matches!(self.passing, Passing::Erased(_) | Passing::Opaque)
    }

    pub fn suits_body(&self) -> bool {
        self.conversion.is_none() || self.keeps_bounds
    }

    fn plain(binding: Ident, ty: Type) -> Self {
        let (view, passing) = match peel(&ty) {
            Type::Reference(reference) => ((*reference.elem).clone(), Passing::Reference),
            _ => (ty.clone(), Passing::Value),
        };
        Self {
            binding,
            ty,
            view,
            conversion: None,
            passing,
            keeps_bounds: true,
            legible: None,
            is_withheld: false,
        }
    }

    /// `in_body` is `node` as the generated body can spell it, if that differs.
    fn erased(binding: Ident, node: Node, in_body: Option<Node>) -> Self {
        let (ty, viewed, keeps_bounds) =
            (type_from(node.ty()), type_from(node.view_ty()), node.keeps_bounds());
        let node = in_body.unwrap_or(node);
        if node.is_conversion() {
            return Self { conversion: Some(node), keeps_bounds, ..Self::plain(binding, ty) };
        }
        let view = match (&viewed, inside(&viewed, "Vec")) {
            (Type::Reference(object), _) => (*object.elem).clone(),
            (_, Some(item)) => type_from(quote!([#item])),
            _ => viewed,
        };
        Self {
            binding,
            ty,
            view,
            conversion: None,
            passing: Passing::Erased(Box::new(node)),
            legible: None,
            is_withheld: false,
            keeps_bounds,
        }
    }
}

/// The generated method's names for its arguments. Any pattern is left to a provided body.
pub fn bindings(sig: &Signature) -> Vec<Ident> {
    let mut names = Vec::new();
    for (index, typed) in typed_inputs(sig).enumerate() {
        names.push(match &*typed.pat {
            Pat::Ident(name)
                if name.by_ref.is_none()
                    && name.subpat.is_none()
                    && !names.contains(&name.ident) =>
            {
                as_generated(&name.ident)
            }
            _ => format_ident!("arg{index}", span = Span::mixed_site()),
        });
    }
    names
}

/// Adds the inferred type parameters to `sig`.
pub fn plan(
    sig: &mut Signature,
    concretize: &Concretize,
    opaque: &Opaque<'_>,
    sugared: &[Lifetime],
    combiner: &mut Combiner<'_>,
) -> Arguments {
    let (params, futures) = erasable_params(sig, concretize, combiner);
    let is_concretized = matches!(concretize, Concretize::All);
    let mut eraser = Eraser { params: &params, futures: &futures, is_concretized, combiner };
    let (spellings, objection) = match spellings(sig, concretize, &mut eraser) {
        Ok(spellings) => (spellings, None),
        Err(objection) => (Spellings::default(), Some(objection)),
    };
    let respelt = spellings.names();
    let mut namer = ImplNamer { params: Vec::new() };
    let mut planned = Vec::new();
    for (binding, typed) in bindings(sig).into_iter().zip(typed_inputs(sig)) {
        if opaque.hides(&typed.ty) {
            let unit = Param::plain(binding, type_from(quote!(())));
            planned.push(Param {
                passing: Passing::Opaque,
                keeps_bounds: false,
                is_withheld: true,
                ..unit
            });
            continue;
        }
        let (ty, is_respelt) = (spellings.apply(&typed.ty), mentions(&typed.ty, &respelt));
        let is_generic = eraser.applies_to(&ty);
        let mut erase =
            |ty: &Type| if is_respelt { eraser.erase_on_request(ty) } else { eraser.erase(ty) };
        planned.push(match is_generic.then(|| erase(&ty)).flatten() {
            Some(node) => {
                let inferred = mentions_lifetime(&ty, sugared)
                    .then(|| erase(&left_to_inference(&ty, sugared)));
                let mut param = Param::erased(binding, node, inferred.flatten());
                // Two arguments of one type `T` have different types once they are converted, so a
                // body could not take both.
                let is_shared = |name| {
                    typed_inputs(sig).filter(|it| mentions(&it.ty, from_ref(name))).count() > 1
                };
                param.keeps_bounds &= !(is_respelt && respelt.iter().any(is_shared));
                param
            }
            None => {
                let mut ty = (*typed.ty).clone();
                if is_generic {
                    namer.visit_type_mut(&mut ty);
                }
                Param::plain(binding, ty)
            }
        });
    }
    let inferred = namer.params.iter().map(|param| param.ident.clone()).collect();
    sig.generics.params.extend(namer.params.into_iter().map(GenericParam::Type));
    Arguments {
        params: planned,
        erased: params
            .into_iter()
            .chain(futures)
            .map(|(name, _)| name)
            .chain(respelt.clone())
            .chain(opaque.params.clone())
            .collect(),
        inferred,
        respelt,
        objection,
    }
}

/// The `impl Bounds` for each parameter that `#[concretize(..)]` names, except for those that are
/// erased anyway.
fn spellings(
    sig: &Signature,
    concretize: &Concretize,
    eraser: &mut Eraser<'_, '_>,
) -> Result<Spellings, Objection> {
    let Concretize::Named(names) = concretize else { return Ok(Spellings::default()) };
    let is_left =
        |name: &&Ident| eraser.params.iter().chain(eraser.futures).all(|(other, _)| other != *name);
    let names: Vec<_> = names.iter().filter(is_left).cloned().collect();
    let spellings = Spellings::new(sig, &names)?;
    for input in typed_inputs(sig) {
        let Some(name) = names.iter().find(|name| mentions(&input.ty, from_ref(name))) else {
            continue;
        };
        let spelt = spellings.apply(&input.ty);
        if eraser.erase_on_request(&spelt).is_none() {
            let reason = format!(
                "no one type can stand for every `{}`; remove it here, and name it in a turbofish on `expect`",
                readable(spelt)
            );
            return Err(Objection { name: name.clone(), reason });
        }
    }
    Ok(spellings)
}

/// Turns each `impl Trait` into a type parameter.
struct ImplNamer {
    params: Vec<syn::TypeParam>,
}

impl VisitMut for ImplNamer {
    crate::syntax::skip_expressions!();

    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::ImplTrait(opaque) = ty {
            let name = format_ident!("Impl{}__", self.params.len());
            let bounds = std::mem::take(&mut opaque.bounds);
            *ty = type_named(&name);
            self.params.push(syn::TypeParam { bounds, ..name.into() });
        }
    }
}
