//! Naming a `Self::Name` whose trait the macro cannot see.
//!
//! It comes from a supertrait, or from the method's own `where Self: Other`. Only the compiler
//! knows which, and it resolves such a name only on a type parameter. So a helper trait is
//! implemented for every `T` that has those bounds, with `type It = T::Name`.

use super::subject::Subject;
use crate::model::{Kind, Origin, Part};
use crate::syntax::{
    bounds_on_self, may_have_types, mentions, mentions_lifetime, name_elided, param_argument,
    param_ident, type_from,
};
use quote::{format_ident, quote};
use syn::{parse_quote, Ident, Path, TraitBound, Type, WherePredicate};

#[derive(Clone)]
pub struct InheritedType {
    /// The made-up trait. It has the part's generics, and one associated type, `It`.
    pub finder: Ident,
    pub name: Ident,
    /// The part's trait.
    pub own_trait: Path,
    /// The method's bounds on `Self`.
    pub assumed: Vec<TraitBound>,
}

impl InheritedType {
    /// `None` if there is no trait that it could come from, or if no bound could name that trait.
    pub fn new(name: &Ident, subject: &Subject<'_>) -> Option<Self> {
        let Subject { mock, part, method, prefix, .. } = subject;
        let own_trait = part.trait_path.clone()?;
        let params: Vec<_> = method.sig.generics.params.iter().map(param_ident).cloned().collect();
        let lifetimes: Vec<_> =
            method.sig.generics.lifetimes().map(|param| param.lifetime.clone()).collect();
        let assumed: Vec<_> = bounds_on_self(&method.sig.generics)
            .filter_map(may_have_types)
            .filter(|bound| !mentions(bound, &params) && !mentions_lifetime(bound, &lifetimes))
            .cloned()
            .collect();
        let are_all_known = matches!((&mock.kind, &part.origin), (Kind::Trait(_), Origin::Written));
        let has_source = !are_all_known
            || !assumed.is_empty()
            || mock.supertraits().iter().any(|bound| may_have_types(bound).is_some());
        let is_bound = name_elided(&mut type_from(quote!(#own_trait)), "'elided").is_empty();
        let finder = format_ident!("{prefix}_{name}");
        (has_source && is_bound).then(|| Self { finder, name: name.clone(), own_trait, assumed })
    }

    pub fn ty(&self, part: &Part) -> Type {
        let (finder, self_ty) = (&self.finder, &part.self_ty);
        let arguments = part.generics.params.iter().map(param_argument);
        type_from(quote!(<#self_ty as #finder<#(#arguments),*>>::It))
    }

    /// The method's bounds on `Self`, for the mock. It may not meet them, so each gets a `for<..>`,
    /// without which rustc would refuse a false bound.
    pub fn assumptions<'a>(
        &'a self,
        self_ty: &'a Type,
    ) -> impl Iterator<Item = WherePredicate> + 'a {
        self.assumed.iter().map(move |bound| match bound.lifetimes {
            Some(_) => parse_quote!(#self_ty: #bound),
            None => parse_quote!(for<'__any> #self_ty: #bound),
        })
    }
}
