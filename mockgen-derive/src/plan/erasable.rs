//! Which of a method's named type parameters can be erased.

use super::bounds::{Bounds, Combiner, Nature};
use super::erase::{contains_impl, Eraser};
use crate::syntax::attrs::Concretize;
use crate::syntax::{as_ident, bounds_of, is_static_bound, mentions, projects_from, typed_inputs};
use syn::{Generics, Ident, Signature, Type, TypeParamBound, WherePredicate};

/// `where for<'a> F: Fn(&'a T)` becomes `F: for<'a> Fn(&'a T)`, which can go after `dyn`.
pub fn with_binders_on_bounds(generics: &Generics) -> Generics {
    let mut generics = generics.clone();
    for predicate in generics.where_clause.iter_mut().flat_map(|clause| &mut clause.predicates) {
        let WherePredicate::Type(predicate) = predicate else { continue };
        for bound in &mut predicate.bounds {
            if let (TypeParamBound::Trait(bound), Some(binder)) = (bound, &predicate.lifetimes) {
                if super::bounds::nature(bound) != Nature::Auto {
                    bound.lifetimes = Some(binder.clone());
                }
            }
        }
    }
    generics
}

type Named = Vec<(Ident, Bounds)>;

/// The type parameters to erase. Those are the ones with a closure bound, or all under
/// `#[concretize]`, provided that they occur only where they can be erased. Also returns the
/// parameters for the futures that those closures return.
pub fn erasable_params(
    sig: &Signature,
    concretize: &Concretize,
    combiner: &mut Combiner<'_>,
) -> (Named, Named) {
    if sig.generics.type_params().next().is_none() {
        return Default::default();
    }
    let (generics, is_concretized) =
        (with_binders_on_bounds(&sig.generics), matches!(concretize, Concretize::All));
    let names: Vec<_> = generics.type_params().map(|param| param.ident.clone()).collect();
    let bounds = |name: &Ident| Bounds::new(bounds_of(&generics, name));
    let users = |name: &Ident| -> Vec<&Ident> {
        names
            .iter()
            .filter(|other| {
                bounds_of(&generics, other).any(|bound| mentions(bound, std::slice::from_ref(name)))
            })
            .collect()
    };
    let is_confined = |name: &Ident| {
        let name = std::slice::from_ref(name);
        let is_elsewhere = |predicate: &WherePredicate| match predicate {
            WherePredicate::Type(on)
                if as_ident(&on.bounded_ty).is_some_and(|bounded| names.contains(bounded)) =>
            {
                false
            }
            other => mentions(other, name),
        };
        !mentions(&sig.output, name)
            && !projects_from(sig, name)
            && !generics.where_clause.iter().flat_map(|clause| &clause.predicates).any(is_elsewhere)
    };
    let uses = |name: &Ident| -> Vec<&Type> {
        typed_inputs(sig)
            .map(|typed| &*typed.ty)
            .filter(|ty| mentions(ty, std::slice::from_ref(name)))
            .collect()
    };

    let mut params = Vec::new();
    for name in names.iter().filter(|name| is_confined(name) && users(name).is_empty()) {
        let candidate = [(name.clone(), bounds(name))];
        let is_closure =
            [Nature::Closure, Nature::AsyncClosure].into_iter().any(|it| candidate[0].1.has(it));
        let is_wanted = is_concretized || (is_closure && !uses(name).is_empty());
        let mut eraser = Eraser { params: &candidate, futures: &[], is_concretized, combiner };
        if is_wanted && uses(name).into_iter().all(|ty| eraser.erase(ty).is_some()) {
            params.extend(candidate);
        }
    }

    // In mockall the test names the type of a `'static` future, so such a parameter is not erased.
    let is_returned_future = |name: &&Ident| {
        let returns_it = |(closure, bounds): &(Ident, Bounds)| {
            users(name) == [closure]
                && uses(closure).iter().all(|ty| as_ident(ty).is_some())
                && bounds.with(Nature::Closure).any(|bound| returns_only(bound, name))
        };
        let own = bounds(name);
        let is_named = matches!(concretize, Concretize::Named(names) if names.contains(name));
        (is_concretized || is_named || !bounds_of(&generics, name).any(is_static_bound))
            && own.count_beside_auto() == 1
            && own.named(&["Future"]).is_some_and(|future| {
                super::bounds::binding(future, "Output")
                    .is_some_and(|output| !contains_impl(&output))
            })
            && is_confined(name)
            && uses(name).is_empty()
            && params.iter().any(returns_it)
    };
    let futures =
        names.iter().filter(is_returned_future).map(|name| (name.clone(), bounds(name))).collect();
    (params, futures)
}

fn returns_only(closure: &syn::TraitBound, name: &Ident) -> bool {
    let Some(syn::PathArguments::Parenthesized(sugar)) =
        closure.path.segments.last().map(|last| &last.arguments)
    else {
        return false;
    };
    matches!(&sugar.output, syn::ReturnType::Type(_, ty) if as_ident(ty) == Some(name))
        && !mentions(&sugar.inputs, std::slice::from_ref(name))
}
