//! The generic parameters of a method's marker type, which tell one queue from another.

use super::params::{bounds_of, Arguments};
use super::Types;
use crate::gather::Gather;
use crate::syntax::{
    as_ident, is_maybe_bound, is_static_bound, last_arguments, lifetime, mentions,
    mentions_lifetime, param_ident, projects_from, text, type_arguments, type_from,
};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, ToTokens};
use syn::visit_mut::VisitMut;
use syn::{BoundLifetimes, GenericParam, Generics, Lifetime, Type, TypeParamBound, WherePredicate};

/// Parameters are stripped of every bound but `?Sized`; the bounds are in the predicates.
#[derive(Default)]
pub struct MarkerGenerics {
    /// From the `impl` block.
    pub outer: Vec<GenericParam>,
    /// From the method. A test names these in a turbofish.
    pub own: Vec<GenericParam>,
    pub outer_predicates: Vec<TokenStream>,
    pub own_predicates: Vec<TokenStream>,
    /// What the signature implies, which has to be said where its types are repeated in a bound.
    pub implied_bounds: Vec<TokenStream>,
    /// Of `own`, those that stand for an `impl Trait`.
    pub inferred: Vec<Ident>,
    /// The lifetimes that each call chooses, and so every closure must accept.
    pub call_lifetimes: Vec<Lifetime>,
    /// Types that the queue's key cannot tell from a twin with shorter lifetimes.
    pub unbounded: Vec<Type>,
    pub is_output_unbounded: bool,
    /// The parameters in scope that may hold a borrow.
    pub borrowing_params: Vec<Ident>,
}

/// One type, one bound.
struct Predicate<'a> {
    binder: Option<&'a BoundLifetimes>,
    bounded: Type,
    bound: &'a TypeParamBound,
}

fn predicates(generics: &Generics) -> Vec<Predicate<'_>> {
    let mut all = Vec::new();
    for param in generics.type_params() {
        all.extend(param.bounds.iter().map(|bound| Predicate {
            binder: None,
            bounded: type_from(param.ident.to_token_stream()),
            bound,
        }));
    }
    for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
        if let WherePredicate::Type(on) = predicate {
            all.extend(on.bounds.iter().map(|bound| Predicate {
                binder: on.lifetimes.as_ref(),
                bounded: on.bounded_ty.clone(),
                bound,
            }));
        }
    }
    all.retain(|predicate| !is_maybe_bound(predicate.bound));
    all
}

impl ToTokens for Predicate<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { binder, bounded, bound } = self;
        tokens.extend(quote!(#binder #bounded: #bound));
    }
}

impl Predicate<'_> {
    /// A bound that names no parameter is checked where it is declared, unless it has a binder.
    fn deferred(&self, params: &[Ident]) -> TokenStream {
        let has_binder = self.binder.is_some()
            || matches!(self.bound, TypeParamBound::Trait(bound) if bound.lifetimes.is_some());
        if has_binder || mentions(self, params) {
            quote!(#self)
        } else {
            quote!(for<'__any> #self)
        }
    }

    fn has_elided_lifetime(&self) -> bool {
        let (mut found, bound) = (false, self.bound);
        Types::default().scan(&type_from(quote!(dyn #bound + __Any)), &mut |occurrence| {
            found |= occurrence.name.is_none()
        });
        found
    }
}

fn bare(param: &GenericParam, generics: &Generics) -> GenericParam {
    let mut bare = param.clone();
    match &mut bare {
        GenericParam::Lifetime(bare) => (bare.attrs, bare.bounds) = Default::default(),
        GenericParam::Const(bare) => (bare.attrs, bare.default) = Default::default(),
        GenericParam::Type(bare) => {
            (bare.attrs, bare.default) = Default::default();
            bare.bounds = bounds_of(generics, param_ident(param))
                .filter(|bound| is_maybe_bound(bound))
                .take(1)
                .cloned()
                .gather();
        }
    }
    bare
}

impl MarkerGenerics {
    pub fn new(
        outer: &Generics,
        own: &Generics,
        is_static: bool,
        arguments: &Arguments,
        output: &Type,
        self_ty: &Type,
    ) -> Self {
        let mut marker = Self { inferred: arguments.inferred.clone(), ..Self::default() };
        if outer.params.is_empty() && own.params.is_empty() && own.where_clause.is_none() {
            return marker;
        }
        // No mock value carries the struct's lifetimes to a static call, so each call chooses them.
        let outer_lifetimes = outer.lifetimes().filter(|_| is_static);
        let mut call_lifetimes: Vec<_> =
            outer_lifetimes.chain(own.lifetimes()).map(|param| param.lifetime.clone()).gather();
        let types: Vec<_> = arguments.params.iter().map(|param| &param.ty).chain([output]).gather();
        let (outer_predicates, own_predicates) = (predicates(outer), predicates(own));

        // `V::Value` means something only under `V: Visitor<'de>`, so `'de` has to be a parameter.
        let is_projected = |predicate: &&Predicate<'_>| {
            let is_used =
                |name: &Ident| projects_from(quote!(#(#types)* #own), std::slice::from_ref(name));
            matches!(predicate.bound, TypeParamBound::Trait(_))
                && as_ident(&predicate.bounded).is_some_and(is_used)
        };
        let pinning: Vec<_> =
            outer_predicates.iter().chain(&own_predicates).filter(is_projected).gather();
        let is_fixed = |lifetime: &mut Lifetime| {
            mentions_lifetime(quote!(#(#pinning)*), std::slice::from_ref(lifetime))
        };
        let fixed: Vec<_> = call_lifetimes.extract_if(.., is_fixed).gather();

        let is_lifetime = |param: &&GenericParam| matches!(param, GenericParam::Lifetime(_));
        marker.outer = outer
            .params
            .iter()
            .filter(|param| !(is_static && is_lifetime(param)))
            .map(|param| bare(param, outer))
            .gather();
        let kept = own
            .params
            .iter()
            .filter(|param| !is_lifetime(param) && !arguments.erased.contains(param_ident(param)));
        marker.own = fixed
            .iter()
            .map(|name| GenericParam::Lifetime(syn::LifetimeParam::new(name.clone())))
            .chain(kept.map(|param| bare(param, own)))
            .gather();

        let names: Vec<_> = marker
            .params()
            .filter(|param| !is_lifetime(param))
            .map(|param| param_ident(param).clone())
            .gather();
        let self_text = text(self_ty);
        let keep = |predicates: &[Predicate<'_>]| -> Vec<TokenStream> {
            let is_kept = |predicate: &&Predicate<'_>| {
                text(&predicate.bounded) != self_text
                    && !mentions(predicate, &arguments.erased)
                    && !mentions_lifetime(predicate, &call_lifetimes)
                    && !predicate.has_elided_lifetime()
            };
            predicates.iter().filter(is_kept).map(|predicate| predicate.deferred(&names)).gather()
        };
        (marker.outer_predicates, marker.own_predicates) =
            (keep(&outer_predicates), keep(&own_predicates));
        if !is_static {
            marker.outer_predicates.extend(
                outer
                    .lifetimes()
                    .filter(|param| !param.bounds.is_empty())
                    .map(ToTokens::to_token_stream),
            );
            let predicates = outer.where_clause.iter().flat_map(|clause| &clause.predicates);
            marker.outer_predicates.extend(
                predicates
                    .filter(|on| matches!(on, WherePredicate::Lifetime(_)))
                    .map(ToTokens::to_token_stream),
            );
        }

        let may_borrow = |name: &&Ident| {
            !arguments.erased.contains(name)
                && !bounds_of(outer, name).chain(bounds_of(own, name)).any(is_static_bound)
        };
        let borrowing = |generics: &Generics| -> Vec<Ident> {
            generics.type_params().map(|param| &param.ident).filter(may_borrow).cloned().gather()
        };
        marker.borrowing_params = [borrowing(outer), borrowing(own)].concat();
        let keyed = if is_static { marker.borrowing_params.clone() } else { borrowing(own) };
        marker.unbounded = keyed.iter().map(|name| type_from(quote!(#name))).gather();
        if !fixed.is_empty() {
            let pinned: Vec<_> = pinning
                .iter()
                .filter_map(|predicate| as_ident(&predicate.bounded).cloned())
                .gather();
            let depends = |ty: &&&Type| mentions_lifetime(ty, &fixed) || projects_from(ty, &pinned);
            marker
                .unbounded
                .extend(types.iter().filter(depends).map(|ty| with_inferred_lifetimes(ty)));
        }
        marker.is_output_unbounded = mentions(output, &keyed)
            || mentions_lifetime(output, &fixed)
            || (!fixed.is_empty() && mentions(output, &names));
        marker.implied_bounds = implied_bounds(&types, &call_lifetimes, &names);
        marker.call_lifetimes = call_lifetimes;
        marker
    }

    /// Lifetimes first, as Rust wants them.
    pub fn params(&self) -> impl Iterator<Item = &GenericParam> {
        let all = || self.outer.iter().chain(&self.own);
        let is_lifetime = |param: &&GenericParam| matches!(param, GenericParam::Lifetime(_));
        all().filter(is_lifetime).chain(all().filter(move |param| !is_lifetime(param)))
    }
}

fn with_inferred_lifetimes(ty: &Type) -> Type {
    let mut ty = ty.clone();
    Types::default().rewrite(&mut ty, &mut |_| Some(lifetime("'_")));
    ty
}

/// `&'a T` implies `T: 'a`, and `Name<'a, T>` may.
fn implied_bounds(
    types: &[&Type],
    call_lifetimes: &[Lifetime],
    params: &[Ident],
) -> Vec<TokenStream> {
    struct Finder<'a> {
        call_lifetimes: &'a [Lifetime],
        params: &'a [Ident],
        bounds: Vec<TokenStream>,
    }
    impl Finder<'_> {
        fn require(&mut self, ty: &Type, outlived: &Lifetime, is_reference: bool) {
            let mut is_fixed = outlived.ident != "_" && !self.call_lifetimes.contains(outlived);
            let mut has_lifetime = false;
            Types::default().scan(ty, &mut |occurrence| {
                is_fixed &= occurrence.name.is_some_and(|name| !self.call_lifetimes.contains(name));
                has_lifetime = true;
            });
            if is_fixed && (mentions(ty, self.params) || (has_lifetime && is_reference)) {
                self.bounds.push(quote!(#ty: #outlived));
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
                Type::FnPtr(_) | Type::TraitObject(_) => return,
                _ => {}
            }
            syn::visit_mut::visit_type_mut(self, ty);
        }
    }
    let mut finder = Finder { call_lifetimes, params, bounds: Vec::new() };
    types.iter().for_each(|&ty| finder.visit_type_mut(&mut ty.clone()));
    finder.bounds
}
