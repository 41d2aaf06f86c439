//! Finding a way to show an argument that has no `Debug`, from the bounds that its type has.

use super::{Combination, Legible, MarkerGenerics};
use crate::syntax::{as_ident, inside, last_name, peel, type_arguments};
use syn::{TraitBound, Type, TypeParamBound, WherePredicate};

pub fn find(
    view: &Type,
    generics: &MarkerGenerics,
    combinations: &[Combination],
) -> Option<Legible> {
    let item = match peel(view) {
        Type::Slice(slice) => Some(&*slice.elem),
        other => inside(other, "Option"),
    };
    match item.map(peel) {
        Some(Type::Reference(to)) => {
            of_one(&to.elem, generics, combinations).map(Box::new).map(Legible::Inside)
        }
        _ => of_one(view, generics, combinations),
    }
}

fn of_one(ty: &Type, generics: &MarkerGenerics, combinations: &[Combination]) -> Option<Legible> {
    let bounds: Vec<_> = match peel(ty) {
        Type::TraitObject(object) => object.bounds.iter().collect(),
        other => {
            let name = as_ident(other)?;
            let predicates = generics.own_predicates.iter().chain(&generics.outer_predicates);
            let bounds = predicates.filter_map(|predicate| match predicate {
                WherePredicate::Type(on) if as_ident(&on.bounded_ty) == Some(name) => {
                    Some(&on.bounds)
                }
                _ => None,
            });
            bounds.flatten().collect()
        }
    };
    let traits = bounds.into_iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.lifetimes.is_none() => Some(bound),
        _ => None,
    });
    let parts = |bound| parts_of(bound, combinations);
    traits.flat_map(parts).find_map(|bound| {
        match (last_name(&bound.path).as_str(), &type_arguments(&bound.path)[..]) {
            ("Display", []) => Some(Legible::ByDisplay),
            ("AsRef", [target]) if is_plain_name(target) => {
                Some(Legible::ByAsRef(Box::new((*target).clone())))
            }
            _ => None,
        }
    })
}

/// The traits that a made-up one stands for, or else the trait itself.
fn parts_of<'a>(bound: &'a TraitBound, combinations: &'a [Combination]) -> &'a [TraitBound] {
    let combination = combinations.iter().find(|it| bound.path.is_ident(&it.name));
    combination.map_or(std::slice::from_ref(bound), |it| &it.traits)
}

/// Whether this is a simple type such as `str`, `Path` or `[u8]`. The method's body can name that,
/// however the signature was rewritten.
fn is_plain_name(ty: &Type) -> bool {
    match peel(ty) {
        Type::Slice(slice) => is_plain_name(&slice.elem),
        Type::Path(named) => {
            named.qself.is_none() && named.path.segments.iter().all(|it| it.arguments.is_none())
        }
        _ => false,
    }
}
