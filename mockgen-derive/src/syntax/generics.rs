//! Generic parameters and their bounds.

use super::{as_ident, is_named, mentions, mentions_lifetime};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{GenericParam, Generics, Type, TypeParamBound, WherePredicate};

pub fn param_ident(param: &GenericParam) -> &Ident {
    match param {
        GenericParam::Lifetime(param) => &param.lifetime.ident,
        GenericParam::Type(param) => &param.ident,
        GenericParam::Const(param) => &param.ident,
    }
}

/// A parameter as it is written where it is passed on: `'a`, `T`, `N`.
pub fn param_argument(param: &GenericParam) -> TokenStream {
    match param {
        GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
        other => param_ident(other).to_token_stream(),
    }
}

/// Every bound on a bare type parameter, from its declaration and the `where` clause.
pub fn bounds_of<'a>(
    generics: &'a Generics,
    name: &'a Ident,
) -> impl Iterator<Item = &'a TypeParamBound> {
    let inline = generics
        .type_params()
        .filter(move |param| param.ident == *name)
        .flat_map(|param| &param.bounds);
    inline.chain(
        predicates_of(generics)
            .filter_map(move |predicate| match predicate {
                WherePredicate::Type(predicate)
                    if as_ident(&predicate.bounded_ty) == Some(name) =>
                {
                    Some(&predicate.bounds)
                }
                _ => None,
            })
            .flatten(),
    )
}

pub fn predicates_of(generics: &Generics) -> impl Iterator<Item = &WherePredicate> {
    generics.where_clause.iter().flat_map(|clause| &clause.predicates)
}

/// The bounds in `where Self: ..`.
pub fn bounds_on_self(generics: &Generics) -> impl Iterator<Item = &TypeParamBound> {
    let bounds = predicates_of(generics).filter_map(|predicate| match predicate {
        WherePredicate::Type(on) if is_named(&on.bounded_ty, "Self") => Some(&on.bounds),
        _ => None,
    });
    bounds.flatten()
}

/// Splits the generics of an `impl` into those that `self_ty` mentions and the *free* ones. In
/// `impl<'a, T> Sink<'a, T> for Name`, both `'a` and `T` are free.
pub fn split_free_params(generics: &Generics, self_ty: &Type) -> (Generics, Generics) {
    let (fixed, free): (Vec<_>, Vec<_>) =
        generics.params.iter().cloned().partition(|param| is_in(self_ty, param));
    if free.is_empty() {
        return (generics.clone(), Generics::default());
    }
    let mut predicates: Vec<syn::WherePredicate> =
        generics.where_clause.iter().flat_map(|clause| clause.predicates.clone()).collect();
    let is_free = |tokens: &dyn ToTokens| free.iter().any(|param| is_in(tokens, param));
    let mut fixed =
        Generics { params: fixed.into_iter().collect(), where_clause: None, ..generics.clone() };
    for param in fixed.type_params_mut().filter(|param| is_free(&param.bounds)) {
        let (name, bounds) = (&param.ident, std::mem::take(&mut param.bounds));
        predicates.push(syn::parse_quote!(#name: #bounds));
    }
    let mut rest = Generics { params: free.iter().cloned().collect(), ..Generics::default() };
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

pub fn prepend_params(free: Generics, to: &mut Generics) {
    if !free.params.is_empty() {
        to.params = free.params.into_iter().chain(std::mem::take(&mut to.params)).collect();
        to.make_where_clause()
            .predicates
            .extend(free.where_clause.into_iter().flat_map(|clause| clause.predicates));
    }
}

/// The parameter as an `impl` declares it.
pub fn without_default(mut param: GenericParam) -> GenericParam {
    match &mut param {
        GenericParam::Type(param) => param.default = None,
        GenericParam::Const(param) => param.default = None,
        GenericParam::Lifetime(_) => {}
    }
    param
}
