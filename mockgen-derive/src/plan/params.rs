//! How each argument reaches matchers and answers.

use super::async_trait::left_to_inference;
use super::bounds::Combiner;
use super::erasable::erasable_params;
use super::erase::Eraser;
use super::erased_arg::Node;
use crate::syntax::{
    as_generated, inside, mentions_lifetime, peel, type_from, type_named, typed_inputs,
};
use proc_macro2::{Ident, Span};
use quote::{format_ident, quote};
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
}

pub enum Passing {
    Value,
    Reference,
    Erased(Box<Node>),
}

pub struct Arguments {
    pub params: Vec<Param>,
    /// Type parameters that no expectation has to name.
    pub erased: Vec<Ident>,
    /// Type parameters made up for the `impl Trait`s that could not be erased.
    pub inferred: Vec<Ident>,
}

impl Param {
    pub fn is_as_declared(&self) -> bool {
        self.conversion.is_none() && !matches!(self.passing, Passing::Erased(_))
    }

    pub fn suits_body(&self) -> bool {
        self.conversion.is_none() || self.keeps_bounds
    }

    fn plain(binding: Ident, ty: Type) -> Self {
        let (view, passing) = match peel(&ty) {
            Type::Reference(reference) => ((*reference.elem).clone(), Passing::Reference),
            _ => (ty.clone(), Passing::Value),
        };
        Self { binding, ty, view, conversion: None, passing, keeps_bounds: true }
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
    is_concretized: bool,
    sugared: &[Lifetime],
    combiner: &mut Combiner<'_>,
) -> Arguments {
    let (params, futures) = erasable_params(sig, is_concretized, combiner);
    let mut eraser = Eraser { params: &params, futures: &futures, is_concretized, combiner };
    let mut namer = ImplNamer { params: Vec::new() };
    let mut planned = Vec::new();
    for (binding, typed) in bindings(sig).into_iter().zip(typed_inputs(sig)) {
        let is_generic = eraser.applies_to(&typed.ty);
        planned.push(match is_generic.then(|| eraser.erase(&typed.ty)).flatten() {
            Some(node) => {
                let inferred = mentions_lifetime(&typed.ty, sugared)
                    .then(|| eraser.erase(&left_to_inference(&typed.ty, sugared)));
                Param::erased(binding, node, inferred.flatten())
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
        erased: params.into_iter().chain(futures).map(|(name, _)| name).collect(),
        inferred,
    }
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
