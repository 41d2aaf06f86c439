//! The generic parameters of a method's marker type. Each choice of them has its own queue of
//! expectations.

use super::implied_bounds::{avoid_guesses, implied_bounds};
use super::params::Arguments;
use super::pinned::Pinned;
use super::subject::Subject;
use crate::syntax::{
    as_ident, bounds_of, generated_lifetime, is_maybe_bound, is_static_bound, mentions,
    mentions_lifetime, param_ident, predicates_of, projects_from, text, type_from, type_named,
    Types,
};
use proc_macro2::Ident;
use quote::{quote, ToTokens};
use syn::{
    parse_quote, BoundLifetimes, GenericParam, Generics, Lifetime, Type, TypeParamBound,
    WherePredicate,
};

/// Parameters are stripped of every bound but `?Sized`; the bounds are in the predicates.
#[derive(Default)]
pub struct MarkerGenerics {
    /// From the `impl` block.
    pub outer: Vec<GenericParam>,
    /// From the method. A test names these in a turbofish.
    pub own: Vec<GenericParam>,
    pub outer_predicates: Vec<WherePredicate>,
    pub own_predicates: Vec<WherePredicate>,
    /// Bounds that the signature implies, such as `T: 'a` for `&'a T`. An `impl` that repeats its
    /// types has to state them.
    pub implied_bounds: Vec<WherePredicate>,
    pub pinned: Pinned,
    /// Of `own`, those that stand for an `impl Trait`.
    pub inferred: Vec<Ident>,
    /// The lifetimes that each call chooses, and so every closure must accept.
    pub call_lifetimes: Vec<Lifetime>,
    /// The type parameters that go into the method's key, because the mock's own type does not fix
    /// them.
    pub key: Vec<KeyArgument>,
    /// The parameters in scope that may hold a borrow.
    pub borrowing_params: Vec<Ident>,
}

pub struct KeyArgument {
    pub name: Ident,
    pub may_borrow: bool,
    /// The result's type may depend on it.
    pub is_in_result: bool,
}

/// The generics around a method, after `Self` was replaced.
pub struct Declared<'a> {
    pub outer: &'a Generics,
    pub own: &'a Generics,
    /// What the signature's types need of the mock itself.
    pub assumed: Vec<WherePredicate>,
    pub subject: &'a Subject<'a>,
}

/// One bound on one type.
struct Predicate<'a> {
    binder: Option<&'a BoundLifetimes>,
    bounded: Type,
    bound: &'a TypeParamBound,
}

fn predicates(generics: &Generics) -> Vec<Predicate<'_>> {
    let mut all = Vec::new();
    for param in generics.type_params() {
        let of = |bound| Predicate { binder: None, bounded: type_named(&param.ident), bound };
        all.extend(param.bounds.iter().map(of));
    }
    for predicate in predicates_of(generics) {
        if let WherePredicate::Type(on) = predicate {
            let of = |bound| Predicate {
                binder: on.lifetimes.as_ref(),
                bounded: on.bounded_ty.clone(),
                bound,
            };
            all.extend(on.bounds.iter().map(of));
        }
    }
    all.retain(|predicate| !is_maybe_bound(predicate.bound));
    all
}

impl ToTokens for Predicate<'_> {
    fn to_tokens(&self, tokens: &mut proc_macro2::TokenStream) {
        let Self { binder, bounded, bound } = self;
        tokens.extend(quote!(#binder #bounded: #bound));
    }
}

impl Predicate<'_> {
    /// rustc checks a bound that names no parameter where it is declared. This adds a `for<..>`,
    /// which puts that off until it is used.
    fn deferred(&self, params: &[Ident]) -> WherePredicate {
        let has_binder = self.binder.is_some()
            || matches!(self.bound, TypeParamBound::Trait(bound) if bound.lifetimes.is_some());
        let is_checked_at_once = !has_binder && !mentions(self, params);
        WherePredicate::Type(syn::PredicateType {
            lifetimes: is_checked_at_once
                .then(|| parse_quote!(for<'__any>))
                .or_else(|| self.binder.cloned()),
            bounded_ty: self.bounded.clone(),
            colon_token: Default::default(),
            bounds: [self.bound.clone()].into_iter().collect(),
        })
    }

    fn has_elided_lifetime(&self) -> bool {
        let (mut found, bound) = (false, self.bound);
        Types::default().scan(&type_from(quote!(dyn #bound + __Any)), &mut |occurrence| {
            found |= occurrence.name.is_none();
        });
        found
    }
}

fn bare(param: &GenericParam, generics: &Generics) -> GenericParam {
    let mut bare = param.clone();
    match &mut bare {
        GenericParam::Lifetime(bare) => {
            (bare.attrs, bare.bounds) = Default::default();
            bare.lifetime = generated_lifetime(&bare.lifetime);
        }
        GenericParam::Const(bare) => (bare.attrs, bare.default) = Default::default(),
        GenericParam::Type(bare) => {
            (bare.attrs, bare.default) = Default::default();
            let bounds = bounds_of(generics, param_ident(param));
            bare.bounds = bounds.filter(|bound| is_maybe_bound(bound)).take(1).cloned().collect();
        }
    }
    bare
}

fn is_lifetime(param: &GenericParam) -> bool {
    matches!(param, GenericParam::Lifetime(_))
}

impl MarkerGenerics {
    pub fn new(declared: Declared<'_>, arguments: &Arguments, output: &Type) -> Self {
        let Declared { outer, own, subject, .. } = declared;
        if outer.params.is_empty() && own.params.is_empty() && own.where_clause.is_none() {
            return Self::default();
        }
        // A static call has no mock value to fix the struct's lifetimes, so each call chooses them.
        let is_static = subject.method.is_static();
        let chosen = outer.lifetimes().filter(|_| is_static).chain(own.lifetimes());
        let call_lifetimes: Vec<_> =
            chosen.map(|param| generated_lifetime(&param.lifetime)).collect();
        let outer_params = outer.params.iter().filter(|param| !(is_static && is_lifetime(param)));
        let is_kept = |param: &&GenericParam| {
            !is_lifetime(param) && !arguments.erased.contains(param_ident(param))
        };
        let mut marker = Self {
            outer: outer_params.map(|param| bare(param, outer)).collect(),
            own: own.params.iter().filter(is_kept).map(|param| bare(param, own)).collect(),
            inferred: arguments.inferred.clone(),
            call_lifetimes,
            ..Self::default()
        };
        let types: Vec<_> =
            arguments.params.iter().map(|param| &param.ty).chain([output]).collect();
        marker.add_predicates(&declared, &arguments.erased, &types);
        marker.own_predicates.extend(declared.assumed.iter().cloned());
        marker.add_key(&declared, output);
        let respelt: Vec<_> = types
            .iter()
            .map(|ty| marker.without_guesses(ty, &subject.mock.options.invariant))
            .collect();
        marker.implied_bounds = implied_bounds(&respelt, &marker.call_lifetimes, &marker.names());
        marker
    }

    /// Every bound that an `impl` for the marker has to assume.
    pub fn predicates_of_impl(&self) -> Vec<WherePredicate> {
        let all =
            self.outer_predicates.iter().chain(&self.own_predicates).chain(&self.implied_bounds);
        all.map(|predicate| self.pinned.with_dependents_hidden(predicate)).collect()
    }

    /// A type of the signature, as the marker has it.
    pub fn in_marker(&self, ty: &Type, types: &Types) -> Type {
        let mut ty = ty.clone();
        self.pinned.hide_dependents(&mut ty);
        self.without_guesses(&ty, &types.invariant)
    }

    fn without_guesses(&self, ty: &Type, invariant: &[Ident]) -> Type {
        let mut ty = ty.clone();
        avoid_guesses(&mut ty, &self.call_lifetimes, &self.borrowing_params, invariant);
        ty
    }

    /// The names of the type and const parameters.
    fn names(&self) -> Vec<Ident> {
        let params = self.outer.iter().chain(&self.own).filter(|param| !is_lifetime(param));
        params.map(param_ident).cloned().collect()
    }

    fn add_predicates(&mut self, declared: &Declared<'_>, erased: &[Ident], types: &[&Type]) {
        let Declared { outer, own, subject, .. } = declared;
        let names = self.names();
        let self_text = text(&subject.part.self_ty);
        let repeatable = |generics| {
            let is_repeatable = |predicate: &Predicate<'_>| {
                (subject.mock.is_in_place() || text(&predicate.bounded) != self_text)
                    && !mentions(predicate, erased)
                    && !predicate.has_elided_lifetime()
            };
            let all = predicates(generics).into_iter().filter(is_repeatable);
            all.partition::<Vec<_>, _>(|predicate| {
                mentions_lifetime(predicate, &self.call_lifetimes)
            })
        };
        let ((mut of_call, of_outer), (of_own_call, of_own)) = (repeatable(outer), repeatable(own));
        of_call.extend(of_own_call);
        let deferred =
            |all: &[Predicate<'_>]| all.iter().map(|it| it.deferred(&names)).collect::<Vec<_>>();
        (self.outer_predicates, self.own_predicates) = (deferred(&of_outer), deferred(&of_own));
        if !subject.method.is_static() {
            let inline = outer.lifetimes().filter(|param| !param.bounds.is_empty());
            self.outer_predicates.extend(inline.map(
                |syn::LifetimeParam { lifetime, bounds, .. }| -> WherePredicate {
                    parse_quote!(#lifetime: #bounds)
                },
            ));
            let in_clause =
                predicates_of(outer).filter(|on| matches!(on, WherePredicate::Lifetime(_)));
            self.outer_predicates.extend(in_clause.cloned());
        }

        let is_projected =
            |name: &Ident| projects_from(quote!(#(#types)* #own), std::slice::from_ref(name));
        of_call.retain(|predicate| {
            matches!(predicate.bound, TypeParamBound::Trait(_))
                && as_ident(&predicate.bounded).is_some_and(is_projected)
        });
        let params: Vec<_> =
            of_call.iter().filter_map(|it| as_ident(&it.bounded)).cloned().collect();
        let is_pinned =
            |name: &&Lifetime| mentions_lifetime(quote!(#(#of_call)*), std::slice::from_ref(name));
        let bounded = self.own_predicates.iter().filter_map(|predicate| match predicate {
            WherePredicate::Type(on) => Some(&on.bounded_ty),
            _ => None,
        });
        let lifetimes: Vec<_> = self.call_lifetimes.iter().filter(is_pinned).cloned().collect();
        let types = [types, &bounded.collect::<Vec<_>>()].concat();
        let dependents = Pinned::find_dependents(&params, &lifetimes, &types);
        self.pinned = Pinned { lifetimes, predicates: deferred(&of_call), dependents };
    }

    fn add_key(&mut self, declared: &Declared<'_>, output: &Type) {
        let Declared { outer, own, subject, .. } = declared;
        let type_names = |params: &[GenericParam]| -> Vec<Ident> {
            let types = params.iter().filter(|param| matches!(param, GenericParam::Type(_)));
            types.map(param_ident).cloned().collect()
        };
        let (of_outer, stand_ins) =
            (type_names(&self.outer), self.pinned.stand_ins().cloned().collect());
        let of_own = [stand_ins, type_names(&self.own)].concat();
        let may_borrow = |name: &&Ident| {
            !bounds_of(outer, name).chain(bounds_of(own, name)).any(is_static_bound)
        };
        self.borrowing_params =
            of_outer.iter().chain(&of_own).filter(may_borrow).cloned().collect();

        let mut output = output.clone();
        self.pinned.hide_dependents(&mut output);
        // What a projection or a macro stands for may depend on any parameter. And the generic result of
        // a real function may be valid only under bounds that name its other parameters.
        let params = [&of_outer[..], &of_own].concat();
        let is_unclear = (subject.mock.is_in_place() && mentions(&output, &params))
            || projects_from(&output, &params)
            || text(&output).contains('!');
        let keyed = of_outer.iter().filter(|_| subject.method.is_static()).chain(&of_own);
        let argument = |name: &Ident| KeyArgument {
            name: name.clone(),
            may_borrow: self.borrowing_params.contains(name),
            is_in_result: is_unclear || mentions(&output, std::slice::from_ref(name)),
        };
        self.key = keyed.map(argument).collect();
    }
}
