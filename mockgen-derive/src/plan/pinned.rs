//! Types that depend on a lifetime which each call chooses. Such a lifetime is called *pinned*.
//!
//! `V::Value` has a meaning only under `V: Visitor<'de>`, and each call chooses `'de`. A marker
//! cannot have such a lifetime. So it has a type parameter in place of `V::Value`, called a
//! *stand-in*, and one for each other type that depends on the lifetime.

use crate::syntax::{as_ident, last_arguments, text, type_named, TypeReplacer};
use quote::format_ident;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, Ident, Lifetime, Type, WherePredicate};

#[derive(Default)]
pub struct Pinned {
    /// The call's lifetimes that such bounds mention. `expect_*` has them as parameters.
    pub lifetimes: Vec<Lifetime>,
    /// The bounds that mention them, which only `expect_*` repeats.
    pub predicates: Vec<WherePredicate>,
    /// Each stand-in, and the type that it is for.
    pub dependents: Vec<(Ident, Type)>,
}

impl Pinned {
    /// Finds what in `types` is projected from one of `params`, or borrows for one of `lifetimes`.
    pub fn find_dependents(
        params: &[Ident],
        lifetimes: &[Lifetime],
        types: &[&Type],
    ) -> Vec<(Ident, Type)> {
        let mut found: Vec<(Ident, Type)> = Vec::new();
        let mut note = |ty: &Type| {
            if !is_dependent(ty, params, lifetimes) {
                return None;
            }
            if !found.iter().any(|(_, known)| text(known) == text(ty)) {
                found.push((format_ident!("Dependent{}__", found.len()), ty.clone()));
            }
            Some(ty.clone())
        };
        types.iter().for_each(|&ty| TypeReplacer(&mut note).visit_type_mut(&mut ty.clone()));
        found
    }

    pub fn stand_ins(&self) -> impl Iterator<Item = &Ident> {
        self.dependents.iter().map(|(stand_in, _)| stand_in)
    }

    pub fn hide_dependents(&self, ty: &mut Type) {
        if !self.dependents.is_empty() {
            TypeReplacer(&mut |ty| self.stand_in_for(ty)).visit_type_mut(ty);
        }
    }

    pub fn with_dependents_hidden(&self, predicate: &WherePredicate) -> WherePredicate {
        let mut predicate = predicate.clone();
        if !self.dependents.is_empty() {
            TypeReplacer(&mut |ty| self.stand_in_for(ty)).visit_where_predicate_mut(&mut predicate);
        }
        predicate
    }

    fn stand_in_for(&self, ty: &Type) -> Option<Type> {
        let (stand_in, _) = self.dependents.iter().find(|(_, known)| text(known) == text(ty))?;
        Some(type_named(stand_in))
    }
}

fn is_dependent(ty: &Type, params: &[Ident], lifetimes: &[Lifetime]) -> bool {
    match ty {
        Type::Reference(to) => to.lifetime.as_ref().is_some_and(|name| lifetimes.contains(name)),
        Type::Path(syn::TypePath { qself: Some(qself), .. }) => {
            as_ident(&qself.ty).is_some_and(|name| params.contains(name))
        }
        Type::Path(syn::TypePath { path, .. }) => {
            (path.segments.len() > 1 && params.contains(&path.segments[0].ident))
                || last_arguments(path).any(
                    |it| matches!(it, GenericArgument::Lifetime(name) if lifetimes.contains(name)),
                )
        }
        _ => false,
    }
}
