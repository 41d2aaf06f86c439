//! `#[concretize(I, S)]`: the named type parameters are erased as if they were spelt `impl Bounds`.

use super::bounds::{nature, Nature};
use super::erasable::with_binders_on_bounds;
use crate::syntax::{
    as_ident, as_path, bounds_of, last_name, mentions, peel, predicates_of, projects_from,
    type_from, typed_inputs, TypeReplacer,
};
use quote::quote;
use std::slice::from_ref;
use syn::visit_mut::VisitMut;
use syn::{parse_quote, Ident, PathArguments, Signature, Type, TypeParamBound, WherePredicate};

/// Whether `#[concretize]` would help a method. The runtime's `Erasable` explains each case.
#[derive(Default)]
pub enum Erasable {
    #[default]
    No,
    NoFurther,
    ByBareAttribute,
    ByNames(Vec<Ident>),
    ByMoreNames(Vec<Ident>),
}

/// A name in the attribute, and why that parameter cannot be erased.
pub struct Objection {
    pub name: Ident,
    pub reason: String,
}

/// The `impl Bounds` that takes the place of each named parameter.
#[derive(Default)]
pub struct Spellings(Vec<(Ident, Type)>);

impl Spellings {
    pub fn new(sig: &Signature, names: &[Ident]) -> Result<Self, Objection> {
        let mut spellings = Self::default();
        for name in names {
            let object = |reason| Objection { name: name.clone(), reason };
            check(sig, name, names).map_err(object)?;
            let bounds = all_bounds(sig, name).map_err(object)?;
            let any = bounds
                .iter()
                .all(|it| !matches!(it, TypeParamBound::Trait(_)))
                .then(|| quote!(Sized+));
            spellings.0.push((name.clone(), type_from(quote!(impl #any #(#bounds)+*))));
        }
        Ok(spellings)
    }

    pub fn names(&self) -> Vec<Ident> {
        self.0.iter().map(|(name, _)| name.clone()).collect()
    }

    /// `ty`, with `impl Bounds` for each parameter. Those bounds may name the other parameters.
    pub fn apply(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        let mut spelling = |ty: &Type| {
            self.0
                .iter()
                .find(|(name, _)| as_ident(ty) == Some(name))
                .map(|(_, spelt)| spelt.clone())
        };
        for _ in &self.0 {
            TypeReplacer(&mut spelling).visit_type_mut(&mut ty);
        }
        ty
    }
}

fn check(sig: &Signature, name: &Ident, all: &[Ident]) -> Result<(), String> {
    let params = || sig.generics.type_params().map(|param| &param.ident);
    let has_it_in_bounds =
        |other: &&Ident| bounds_of(&sig.generics, other).any(|it| mentions(it, from_ref(name)));
    let arguments = || typed_inputs(sig).map(|input| &input.ty);
    Err(if !params().any(|param| param == name) {
        format!("`{}` has no such type parameter; remove it", sig.ident)
    } else if mentions(&sig.output, from_ref(name)) {
        String::from(
            "the result depends on it; remove it here, and name it in a turbofish on `expect`",
        )
    } else if arguments().any(|ty| projects_from(ty, from_ref(name))) {
        String::from("an argument has one of its associated types; remove it here")
    } else if has_it_in_bounds(&name) {
        String::from("its own bounds name it; remove it here")
    } else if let Some(other) = params().filter(|other| !all.contains(other)).find(has_it_in_bounds)
    {
        format!("the bounds of `{other}` name it; list `{other}` too")
    } else if !arguments().any(|ty| mentions(ty, from_ref(name)))
        && !params().any(|it| has_it_in_bounds(&it))
    {
        String::from("no argument has it; remove it here, and name it in a turbofish on `expect`")
    } else {
        return Ok(());
    })
}

/// Its bounds in one list. `where I::IntoIter: Send` joins them as `IntoIterator<IntoIter: Send>`.
fn all_bounds(sig: &Signature, name: &Ident) -> Result<Vec<TypeParamBound>, String> {
    let generics = with_binders_on_bounds(&sig.generics);
    let mut bounds: Vec<_> = bounds_of(&generics, name).cloned().collect();
    for predicate in predicates_of(&generics).filter(|it| mentions(it, from_ref(name))) {
        let WherePredicate::Type(on) = predicate else { continue };
        let is_on_a_param =
            generics.type_params().any(|it| as_ident(&on.bounded_ty) == Some(&it.ident));
        match (associated_type(&on.bounded_ty, name), owner_of_types(&mut bounds)) {
            _ if is_on_a_param => {}
            (Some(associated), Some(PathArguments::AngleBracketed(list))) => {
                let more = &on.bounds;
                list.args.push(parse_quote!(#associated: #more));
            }
            _ => {
                let predicate = crate::syntax::readable(predicate);
                return Err(format!(
                    "`impl Bounds` has no way to say `{predicate}`; remove it here"
                ));
            }
        }
    }
    Ok(bounds)
}

/// The `Name` of `T::Name` or `<T as Trait>::Name`.
fn associated_type<'a>(ty: &'a Type, param: &Ident) -> Option<&'a Ident> {
    let Type::Path(projection) = peel(ty) else { return None };
    let is_of_param = match (&projection.qself, as_path(ty)) {
        (Some(qself), _) => as_ident(&qself.ty) == Some(param),
        (None, path) => {
            path.is_some_and(|it| it.segments.len() == 2 && it.segments[0].ident == *param)
        }
    };
    projection.path.segments.last().map(|last| &last.ident).filter(|_| is_of_param)
}

/// The arguments of the first trait that may have associated types.
fn owner_of_types(bounds: &mut [TypeParamBound]) -> Option<&mut PathArguments> {
    let last = bounds.iter_mut().find_map(|bound| match bound {
        TypeParamBound::Trait(bound)
            if nature(bound) != Nature::Auto
                && !["Sized", "Clone", "Copy", "Debug"].contains(&&*last_name(&bound.path)) =>
        {
            bound.path.segments.last_mut()
        }
        _ => None,
    })?;
    if last.arguments.is_none() {
        last.arguments = PathArguments::AngleBracketed(parse_quote!(<>));
    }
    Some(&mut last.arguments)
}
