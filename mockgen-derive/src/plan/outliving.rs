//! `-> impl Future<Output = T> + '_` promises that the result lives as long as a borrow. An `async`
//! block can keep that promise for any `T`, but a box that names `T` can only if `T` lives as long.

use super::bounds::{Bounds, Nature};
use crate::model::Method;
use crate::syntax::{bounds_of, mentions, mentions_lifetime, peel, predicates_of, typed_inputs};
use std::slice::from_ref;
use syn::{Ident, ReturnType, Signature, Type, WherePredicate};

/// Finds a type parameter that keeps a provided method's result from being boxed. The method is
/// then not mocked, and runs the trait's body.
///
/// A bound on a trait that mockgen does not know may imply `'static`, so such a parameter is left
/// to rustc.
pub fn param_that_no_box_outlives(method: &Method, sig: &Signature) -> Option<Ident> {
    method.provided.as_ref()?;
    let ReturnType::Type(_, output) = &sig.output else { return None };
    let Type::ImplTrait(opaque) = peel(output) else { return None };
    let promised = Bounds::new(&opaque.bounds).lifetime?;
    let may_outlive = |name: &Ident| {
        let bounds = Bounds::new(bounds_of(&sig.generics, name));
        let is_implied = typed_inputs(sig).any(|input| {
            let is_elided_from_it = promised.ident == "_" && method.is_static();
            mentions(&input.ty, from_ref(name))
                && (is_elided_from_it
                    || (promised.ident != "_" && mentions_lifetime(&input.ty, from_ref(&promised))))
        });
        let is_bounded_elsewhere = predicates_of(&sig.generics).any(|predicate| {
            matches!(predicate, WherePredicate::Type(on)
                if mentions(&on.bounded_ty, from_ref(name)) && Bounds::new(&on.bounds).lifetime.is_some())
        });
        bounds.lifetime.is_some()
            || bounds.has(Nature::Unknown)
            || is_implied
            || is_bounded_elsewhere
    };
    let mut names = sig.generics.type_params().map(|param| &param.ident);
    let traits = Bounds::new(&opaque.bounds).traits.into_iter().map(|(_, bound)| bound);
    let traits = quote::quote!(#(#traits)*);
    names.find(|name| mentions(&traits, from_ref(name)) && !may_outlive(name)).cloned()
}
