//! How each argument reaches matchers and answers.

use super::async_trait::left_to_inference;
use super::bounds::{Bounds, Helpers, Nature};
use super::erase::{contains_impl, Eraser};
use super::erased_arg::Node;
use crate::gather::Gather;
use crate::syntax::{
    as_ident, inside, is_static_bound, mentions, mentions_lifetime, peel, projects_from, type_from,
    unraw,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, ToTokens};
use syn::visit_mut::{self, VisitMut};
use syn::{
    parse_quote, FnArg, GenericParam, Generics, Lifetime, Pat, Signature, Type, TypeParamBound,
    WherePredicate,
};

pub struct Param {
    /// Its name in the generated method.
    pub binding: Ident,
    /// Its name in reports.
    pub label: String,
    /// What an answering closure receives.
    pub ty: Type,
    /// What a matcher receives a reference to.
    pub view: Type,
    pub conversion: Option<Conversion>,
    pub passing: Passing,
    /// Real code accepts `ty` in the place of the declared type.
    pub keeps_bounds: bool,
}

pub struct Conversion {
    /// Rebinds the argument before anything looks at it.
    pub forward: TokenStream,
    /// What a provided body gets instead of the original.
    pub back: TokenStream,
}

pub enum Passing {
    Value,
    Reference,
    /// Expressions for a reference to the view, and for the value.
    Erased {
        view: TokenStream,
        value: TokenStream,
    },
}

pub struct Arguments {
    pub params: Vec<Param>,
    /// Type parameters that no expectation has to name.
    pub erased: Vec<Ident>,
    /// Type parameters made up for the `impl Trait`s that could not be erased.
    pub inferred: Vec<Ident>,
}

impl Param {
    pub fn is_as_declared(&self) -> bool {
        self.conversion.is_none() && !matches!(self.passing, Passing::Erased { .. })
    }

    pub fn suits_body(&self) -> bool {
        self.conversion.is_none() || self.keeps_bounds
    }

    fn plain(binding: Ident, label: String, ty: Type) -> Self {
        let (view, passing) = match peel(&ty) {
            Type::Reference(reference) => ((*reference.elem).clone(), Passing::Reference),
            _ => (ty.clone(), Passing::Value),
        };
        Self { binding, label, ty, view, conversion: None, passing, keeps_bounds: true }
    }

    /// `in_body` is `node` as the generated body can spell it.
    fn erased(binding: Ident, label: String, node: &Node, in_body: &Node) -> Self {
        let (keeps_bounds, value) = (node.keeps_bounds(), in_body.value(&quote!(#binding)));
        if node.is_conversion() {
            let conversion =
                Some(Conversion { forward: value, back: node.for_body(&quote!(#binding)) });
            return Self {
                conversion,
                keeps_bounds,
                ..Self::plain(binding, label, type_from(node.ty()))
            };
        }
        let (view_ty, view) = (type_from(node.view_ty()), in_body.view(&quote!((&#binding))));
        let (view_ty, view) = match (&view_ty, inside(&view_ty, "Vec")) {
            (Type::Reference(object), _) => ((*object.elem).clone(), view),
            (_, Some(item)) => (type_from(quote!([#item])), quote!(&*#view)),
            _ => (view_ty, quote!(&#view)),
        };
        Self {
            binding,
            label,
            ty: type_from(node.ty()),
            view: view_ty,
            conversion: None,
            passing: Passing::Erased { view, value },
            keeps_bounds,
        }
    }
}

/// The generated method's name for an argument. Any pattern is left to a provided body.
pub fn binding(index: usize, pattern: &Pat) -> Ident {
    match pattern {
        Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none() => name.ident.clone(),
        _ => format_ident!("arg{index}", span = Span::mixed_site()),
    }
}

/// Adds the inferred type parameters to `sig`.
pub fn plan(
    sig: &mut Signature,
    is_concretized: bool,
    sugared: &[Lifetime],
    helpers: &mut Helpers<'_>,
) -> Arguments {
    let (params, futures) = erasable_params(sig, is_concretized, helpers);
    let mut eraser = Eraser { params: &params, futures: &futures, is_concretized, helpers };
    let mut namer = ImplNamer { params: Vec::new() };
    let mut planned = Vec::new();
    for (index, typed) in typed_inputs(sig).enumerate() {
        let binding = binding(index, &typed.pat);
        let label = unraw(&binding);
        let is_generic = eraser.applies_to(&typed.ty);
        planned.push(match is_generic.then(|| eraser.erase(&typed.ty)).flatten() {
            Some(node) => {
                let inferred = mentions_lifetime(&typed.ty, sugared)
                    .then(|| eraser.erase(&left_to_inference(&typed.ty, sugared)));
                Param::erased(binding, label, &node, inferred.flatten().as_ref().unwrap_or(&node))
            }
            None => {
                let mut ty = (*typed.ty).clone();
                if is_generic {
                    namer.visit_type_mut(&mut ty);
                }
                Param::plain(binding, label, ty)
            }
        });
    }
    let inferred = namer.params.iter().map(|param| param.ident.clone()).gather();
    sig.generics.params.extend(namer.params.into_iter().map(GenericParam::Type));
    Arguments {
        params: planned,
        erased: params.into_iter().chain(futures).map(|(name, _)| name).gather(),
        inferred,
    }
}

fn typed_inputs(sig: &Signature) -> impl Iterator<Item = &syn::PatType> {
    sig.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => Some(typed),
        FnArg::Receiver(_) => None,
    })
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
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    inline.chain(
        predicates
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

/// `where for<'a> F: Fn(&'a T)` becomes `F: for<'a> Fn(&'a T)`, which can go after `dyn`.
fn with_binders_on_bounds(generics: &Generics) -> Generics {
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

/// The closure parameters, or with `#[concretize]` all, that occur only where they can be erased;
/// and the futures that those closures return.
fn erasable_params(
    sig: &Signature,
    is_concretized: bool,
    helpers: &mut Helpers<'_>,
) -> (Named, Named) {
    if sig.generics.type_params().next().is_none() {
        return Default::default();
    }
    let generics = with_binders_on_bounds(&sig.generics);
    let names: Vec<_> = generics.type_params().map(|param| param.ident.clone()).gather();
    let bounds = |name: &Ident| Bounds::new(bounds_of(&generics, name));
    let users = |name: &Ident| -> Vec<&Ident> {
        names
            .iter()
            .filter(|other| {
                bounds_of(&generics, other).any(|bound| mentions(bound, std::slice::from_ref(name)))
            })
            .gather()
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
            .gather()
    };

    let mut params = Vec::new();
    for name in names.iter().filter(|name| is_confined(name) && users(name).is_empty()) {
        let candidate = [(name.clone(), bounds(name))];
        let is_wanted =
            is_concretized || (candidate[0].1.has(Nature::Closure) && !uses(name).is_empty());
        let mut eraser = Eraser { params: &candidate, futures: &[], is_concretized, helpers };
        if is_wanted && uses(name).into_iter().all(|ty| eraser.erase(ty).is_some()) {
            params.extend(candidate);
        }
    }

    // mockall has the test name a `'static` future's type, so that one stays a parameter.
    let is_returned_future = |name: &&Ident| {
        let returns_it = |(closure, bounds): &(Ident, Bounds)| {
            users(name) == [closure]
                && uses(closure).iter().all(|ty| as_ident(ty).is_some())
                && bounds.with(Nature::Closure).any(|bound| returns_only(bound, name))
        };
        let own = bounds(name);
        (is_concretized || !bounds_of(&generics, name).any(is_static_bound))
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
        names.iter().filter(is_returned_future).map(|name| (name.clone(), bounds(name))).gather();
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

/// Turns each `impl Trait` into a type parameter.
struct ImplNamer {
    params: Vec<syn::TypeParam>,
}

impl VisitMut for ImplNamer {
    crate::syntax::skip_expressions!();

    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::ImplTrait(opaque) = ty {
            let name = format_ident!("Impl{}__", self.params.len());
            let mut param: syn::TypeParam = parse_quote!(#name);
            param.bounds = std::mem::take(&mut opaque.bounds);
            self.params.push(param);
            *ty = type_from(name.to_token_stream());
        }
    }
}
