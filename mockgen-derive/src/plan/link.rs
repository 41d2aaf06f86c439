//! How the result of an answering closure depends on the lifetimes of the call.

use super::borrows::{spell, Borrows};
use super::generics::MarkerGenerics;
use super::params::Param;
use super::receiver::Receiver;
use crate::model::Elision;
use crate::syntax::{
    as_ident, is_primitive, is_unit, last_arguments, lifetime, mentions, mentions_lifetime,
    param_ident, peel, TypeReplacer, Types,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, Lifetime, PathArguments, Type};

/// The tokens in a variant are the type that the closure returns.
pub enum Link {
    /// The result borrows from no argument.
    Free,
    /// It borrows only from the arguments, so the bound can be written as `FnOnce(..) -> R`.
    Sugared(TokenStream),
    /// That syntax would not compile, for example because the result has `lifetimes` that no
    /// argument has.
    Unsugared { output: TokenStream, lifetimes: Vec<Lifetime> },
}

/// A method's result, and what it can borrow from.
pub struct Sources<'a> {
    pub ty: &'a Type,
    pub found: &'a Borrows,
    /// The result may have a lifetime that is not written, as `Formatter` has.
    pub may_hide: bool,
    pub receiver: &'a Receiver,
    pub elision: &'a Elision,
    pub params: &'a [Param],
    /// The call's named lifetimes that some argument has.
    pub in_arguments: &'a [Lifetime],
    pub generics: &'a MarkerGenerics,
    pub types: &'a Types,
}

impl Sources<'_> {
    /// The argument's lifetime that a hidden one in the result stands for, where that has a name.
    fn lifetime_of_hidden(&self) -> Option<&Lifetime> {
        match self.elision {
            Elision::To(source) => Some(source).filter(|source| self.in_arguments.contains(source)),
            _ => None,
        }
    }
}

pub fn link(sources: &Sources<'_>) -> Link {
    let Sources { ty, found, may_hide, receiver, params, in_arguments, types, .. } = *sources;
    let (linked, others): (Vec<_>, Vec<_>) =
        found.named.iter().cloned().partition(|name| in_arguments.contains(name));
    // If this holds, an elided or hidden lifetime means the same in `FnOnce(..) -> T` as in the
    // method.
    let elides_alike = receiver.borrowed().is_none()
        && matches!(sources.elision, Elision::AsInAClosureBound)
        && others.is_empty()
        && params.iter().all(Param::is_as_declared)
        && !params.iter().all(|param| is_primitive(&param.ty));
    if linked.iter().any(|name| is_only_in_projections(name, sources)) {
        for_any_lifetime(others, sources)
    } else if let (Some(source), true) =
        (sources.lifetime_of_hidden(), may_hide || found.is_invariant || !linked.is_empty())
    {
        match (others.is_empty(), may_hide) {
            (true, true) => Link::Sugared(quote!(__mockgen::Of<#source, fn(&()) -> #ty>)),
            (true, false) => Link::Sugared(quote!(#ty)),
            (false, _) => for_any_lifetime(others, sources),
        }
    } else if elides_alike && (may_hide || found.is_elided || found.is_invariant) {
        Link::Sugared(quote!(#ty))
    } else if found.is_invariant
        || (!linked.is_empty() && may_be_invalid_at_static(&others, sources))
    {
        for_any_lifetime(others, sources)
    } else if linked.is_empty() {
        Link::Free
    } else if found.is_elided || !others.is_empty() || !is_plain(ty, types) {
        let spelling = spell(ty, &others, types);
        Link::Sugared(quote!(__mockgen::StaticOf<#spelling>))
    } else {
        Link::Sugared(quote!(#ty))
    }
}

/// The closure must return the result for every choice of its lifetimes, not only for `'static`.
fn for_any_lifetime(mut others: Vec<Lifetime>, sources: &Sources<'_>) -> Link {
    // The mock's own lifetimes stay what they are.
    others.retain(|name| {
        !sources.generics.outer.iter().any(|it| {
            *param_ident(it) == name.ident && matches!(it, syn::GenericParam::Lifetime(_))
        })
    });
    let (short, spelling) = (lifetime("'__short"), spell(sources.ty, &[], sources.types));
    let hidden = sources.lifetime_of_hidden().unwrap_or(&short);
    let output = quote!(__mockgen::Of<#hidden, #spelling>);
    Link::Unsugared { output, lifetimes: [vec![short], others].concat() }
}

/// Whether the arguments have this lifetime only inside associated types. `D::Token<'t>` may not
/// depend on `'t` at all, so Rust does not let an `Fn(D::Token<'t>)` return a `'t`.
fn is_only_in_projections(name: &Lifetime, sources: &Sources<'_>) -> bool {
    let mut blank_out = |ty: &Type| match ty {
        Type::Path(path) if sources.types.is_projection(path) => Some(syn::parse_quote!(())),
        _ => None,
    };
    sources.params.iter().all(|param| {
        let mut ty = param.ty.clone();
        TypeReplacer(&mut blank_out).visit_type_mut(&mut ty);
        !mentions_lifetime(ty, std::slice::from_ref(name))
    })
}

/// Whether the result has something like `&Entry<'a>` or `&T`, where a borrow of the mock is around
/// a shorter one. With `'static` for the outer lifetime, that type would not be valid.
fn may_be_invalid_at_static(others: &[Lifetime], sources: &Sources<'_>) -> bool {
    let becomes_static = |name: Option<&Lifetime>| {
        name.is_none_or(|name| name.ident == "_" || others.contains(name))
    };
    let may_be_short = |ty: &Type| {
        let mut has_short = mentions(ty, &sources.generics.borrowing_params);
        sources.types.scan(ty, &mut |occurrence| has_short |= !becomes_static(occurrence.name));
        has_short
    };
    let is_around_short = |ty: &Type| match ty {
        Type::Reference(to) => becomes_static(to.lifetime.as_ref()) && may_be_short(&to.elem),
        Type::Path(named) => {
            let mut lifetimes = last_arguments(&named.path).filter_map(|it| match it {
                GenericArgument::Lifetime(name) => Some(name),
                _ => None,
            });
            let has_static = match lifetimes.next() {
                Some(first) => {
                    [first].into_iter().chain(lifetimes).any(|it| becomes_static(Some(it)))
                }
                None => sources.types.may_hide_lifetime(&without_arguments(named)),
            };
            has_static && may_be_short(ty)
        }
        _ => false,
    };
    let mut is_found = false;
    let mut note = |ty: &Type| {
        is_found |= is_around_short(ty);
        None
    };
    TypeReplacer(&mut note).visit_type_mut(&mut sources.ty.clone());
    is_found
}

fn without_arguments(named: &syn::TypePath) -> Type {
    let mut bare = named.clone();
    bare.path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    Type::Path(bare)
}

/// `()`, `&str`, `&mut [u8]`, `T`: no name here looks like a type with a lifetime in it.
fn is_plain(ty: &Type, types: &Types) -> bool {
    match peel(ty) {
        Type::Reference(reference) => is_plain(&reference.elem, types),
        Type::Slice(slice) => is_plain(&slice.elem, types),
        Type::Never(_) => true,
        other => {
            is_unit(other)
                || is_primitive(other)
                || as_ident(other).is_some_and(|name| types.params.contains(name))
        }
    }
}
