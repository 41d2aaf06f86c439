//! In `impl<'a, T> Sink<'a, T> for Mock`, no value of the mock fixes `'a` or `T`. Each call chooses
//! them, just as it does a method's own parameters.

use crate::gather::Gather;
use crate::syntax::{mentions, mentions_lifetime, param_ident};
use quote::ToTokens;
use syn::{GenericParam, Generics, Type};

/// The generics that `self_ty` fixes, and the rest.
pub fn split(generics: &Generics, self_ty: &Type) -> (Generics, Generics) {
    let (fixed, free): (Vec<_>, Vec<_>) =
        generics.params.iter().cloned().partition(|param| is_in(self_ty, param));
    if free.is_empty() {
        return (generics.clone(), Generics::default());
    }
    let mut predicates: Vec<syn::WherePredicate> =
        generics.where_clause.iter().flat_map(|clause| clause.predicates.clone()).gather();
    let is_free = |tokens: &dyn ToTokens| free.iter().any(|param| is_in(tokens, param));
    let mut fixed =
        Generics { params: fixed.into_iter().gather(), where_clause: None, ..generics.clone() };
    for param in fixed.type_params_mut().filter(|param| is_free(&param.bounds)) {
        let (name, bounds) = (&param.ident, std::mem::take(&mut param.bounds));
        predicates.push(syn::parse_quote!(#name: #bounds));
    }
    let mut rest = Generics { params: free.iter().cloned().gather(), ..Generics::default() };
    for predicate in predicates {
        let owner = if is_free(&predicate) { &mut rest } else { &mut fixed };
        owner.make_where_clause().predicates.push(predicate);
    }
    (fixed, rest)
}

fn is_in(tokens: impl ToTokens, param: &GenericParam) -> bool {
    match param {
        GenericParam::Lifetime(param) => {
            mentions_lifetime(tokens, std::slice::from_ref(&param.lifetime))
        }
        other => mentions(tokens, std::slice::from_ref(param_ident(other))),
    }
}

pub fn prepend(free: Generics, to: &mut Generics) {
    if !free.params.is_empty() {
        to.params = free.params.into_iter().chain(std::mem::take(&mut to.params)).gather();
        to.make_where_clause()
            .predicates
            .extend(free.where_clause.into_iter().flat_map(|clause| clause.predicates));
    }
}
