//! The bounds that a signature implies, and that an `impl` must state: `&'a T` implies `T: 'a`, and
//! `Name<'a, T>` may.

use crate::syntax::{
    last_arguments, lifetime, mentions, type_arguments, type_from, TypeReplacer, Types,
};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Ident, Lifetime, Type, TypeParamBound, WherePredicate};

pub fn implied_bounds(
    types: &[Type],
    call_lifetimes: &[Lifetime],
    params: &[Ident],
) -> Vec<WherePredicate> {
    struct Finder<'a> {
        call_lifetimes: &'a [Lifetime],
        params: &'a [Ident],
        bounds: Vec<WherePredicate>,
    }
    impl Finder<'_> {
        fn require(&mut self, ty: &Type, outlived: &Lifetime, is_reference: bool) {
            if let Type::BareFn(_) = ty {
                return;
            }
            let mut is_fixed = outlived.ident != "_" && !self.call_lifetimes.contains(outlived);
            let mut has_lifetime = false;
            Types::default().scan(ty, &mut |occurrence| {
                is_fixed &= occurrence.name.is_some_and(|name| !self.call_lifetimes.contains(name));
                has_lifetime = true;
            });
            if is_fixed && (mentions(ty, self.params) || (has_lifetime && is_reference)) {
                self.bounds.push(WherePredicate::Type(syn::PredicateType {
                    lifetimes: None,
                    bounded_ty: ty.clone(),
                    colon_token: Default::default(),
                    bounds: [TypeParamBound::Lifetime(outlived.clone())].into_iter().collect(),
                }));
            }
        }
    }
    impl VisitMut for Finder<'_> {
        crate::syntax::skip_expressions!();

        fn visit_type_mut(&mut self, ty: &mut Type) {
            match &*ty {
                Type::Reference(syn::TypeReference { lifetime: Some(outlived), elem, .. }) => {
                    self.require(elem, outlived, true)
                }
                Type::Path(ty) => {
                    for argument in last_arguments(&ty.path) {
                        if let syn::GenericArgument::Lifetime(outlived) = argument {
                            type_arguments(&ty.path)
                                .into_iter()
                                .for_each(|ty| self.require(ty, outlived, false));
                        }
                    }
                }
                // These may bind lifetimes of their own.
                Type::BareFn(_) | Type::TraitObject(_) => return,
                _ => {}
            }
            syn::visit_mut::visit_type_mut(self, ty);
        }
    }
    let mut finder = Finder { call_lifetimes, params, bounds: Vec::new() };
    types.iter().for_each(|ty| finder.visit_type_mut(&mut ty.clone()));
    finder.bounds
}

/// `Name<'a, T>` may or may not need `T: 'a`, and either guess can fail to compile if `T` borrows.
/// So this writes the type as the result of a function of `'a`, where rustc does not check that
/// bound.
pub fn avoid_guesses(
    ty: &mut Type,
    call_lifetimes: &[Lifetime],
    borrowing: &[Ident],
    invariant: &[Ident],
) {
    let mut respelt = |ty: &Type| {
        let mut open = match ty {
            Type::Path(named) if mentions(ty, borrowing) && !mentions(ty, invariant) => {
                named.clone()
            }
            _ => return None,
        };
        let mut is_fixed = true;
        Types::default().scan(ty, &mut |it| {
            is_fixed &= it.name.is_some_and(|name| !call_lifetimes.contains(name))
        });
        let syn::PathArguments::AngleBracketed(list) =
            &mut open.path.segments.last_mut()?.arguments
        else {
            return None;
        };
        let syn::GenericArgument::Lifetime(first) = list.args.first_mut().filter(|_| is_fixed)?
        else {
            return None;
        };
        let fixed = std::mem::replace(first, lifetime("'__fixed"));
        Some(type_from(quote!(__mockgen::Of<#fixed, for<'__fixed> fn(&'__fixed ()) -> #open>)))
    };
    if !borrowing.is_empty() {
        TypeReplacer(&mut respelt).visit_type_mut(ty);
    }
}
