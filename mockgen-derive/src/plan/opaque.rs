//! The option `opaque`: an argument whose type has one of these bounds reaches closures as `()`.

use crate::syntax::{bounds_of, contains_type, last_name, mentions, typed_inputs};
use std::slice::from_ref;
use syn::{Ident, Signature, Type, TypeParamBound};

pub struct Opaque<'a> {
    traits: &'a [Ident],
    /// The type parameters that no expectation has to name.
    pub params: Vec<Ident>,
}

impl<'a> Opaque<'a> {
    pub fn new(sig: &Signature, traits: &'a [Ident]) -> Self {
        let names = || sig.generics.type_params().map(|param| &param.ident);
        let is_opaque = |name: &&Ident| {
            let only = from_ref(*name);
            let is_in_bounds_of = |other: &Ident| {
                other != *name && bounds_of(&sig.generics, other).any(|it| mentions(it, only))
            };
            bounds_of(&sig.generics, name).any(|bound| is_listed(bound, traits))
                && typed_inputs(sig).filter(|input| mentions(&input.ty, only)).count() == 1
                && !mentions(&sig.output, only)
                && !names().any(is_in_bounds_of)
        };
        Self { traits, params: names().filter(is_opaque).cloned().collect() }
    }

    pub fn hides(&self, argument: &Type) -> bool {
        let is_opaque_impl = |ty: &Type| matches!(ty, Type::ImplTrait(it) if it.bounds.iter().any(|bound| is_listed(bound, self.traits)));
        !self.traits.is_empty()
            && (contains_type(argument, is_opaque_impl) || mentions(argument, &self.params))
    }
}

fn is_listed(bound: &TypeParamBound, traits: &[Ident]) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if traits.iter().any(|name| *name == last_name(&bound.path)))
}
