//! Where the return type's lifetimes come from, and so what may answer the method.

use super::lifetimes::prepare_output;
use super::returned_impl::{Awaited, Returned};
use super::{Join, MarkerGenerics, Param, Receiver, Types};
use crate::gather::Gather;
use crate::syntax::{
    as_ident, as_path, inside, is_named, is_primitive, is_unit, last_name, lifetime, mentions,
    peel, type_arguments,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Lifetime, ReturnType, Signature, Type};

/// As many as the runtime has shapes for.
const LONGEST_TUPLE: usize = 6;

pub struct Output {
    /// The return type, as the generated method's body can spell it.
    pub ty: Type,
    /// `fn(&()) -> T`, with every lifetime that the call chooses tied to that one argument.
    pub spelling: TokenStream,
    pub form: Form,
    pub link: Link,
    pub proof: Proof,
    pub role: Role,
    /// It visibly borrows from the receiver.
    pub borrows_receiver: bool,
    /// It can be spelt with `'static` lifetimes, and a value of it can be kept for ever.
    pub can_be_static: bool,
    pub is_opaque: bool,
    pub adapter: Option<TokenStream>,
    pub join: Option<Join>,
    pub awaited: Option<Awaited>,
}

/// The runtime's forms; the tokens are their type arguments.
pub enum Form {
    Owned,
    Lent(TokenStream),
    Nested(TokenStream),
    Named(TokenStream),
    Invariant,
}

impl Form {
    /// Whether `return_const` keeps its value in the mock and lends it.
    pub fn keeps_constants(&self) -> bool {
        matches!(self, Self::Lent(_) | Self::Nested(_))
    }
}

/// How an answering closure's result depends on the call's lifetimes. The tokens are its type.
pub enum Link {
    Free,
    /// On the arguments' only.
    Sugared(TokenStream),
    /// Also on these lifetimes, which are in no argument.
    Unsugared {
        output: TokenStream,
        lifetimes: Vec<Lifetime>,
    },
}

/// How generated code shows that a `'static` result may stand in for the call's.
pub enum Proof {
    NotNeeded,
    Coercion,
    Witness,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Unit,
    Never,
    Receiver,
    Other,
}

/// Before `Self` is replaced.
pub fn role_of(sig: &Signature, receiver: &Receiver) -> Role {
    let ReturnType::Type(_, ty) = &sig.output else { return Role::Other };
    let is_self = |ty: &Type| is_named(ty, "Self");
    let is_receiver = match (peel(ty), receiver) {
        (Type::Reference(to), Receiver::Mut(_)) => {
            is_self(&to.elem) && is_borrow_of(receiver, to.lifetime.as_ref())
        }
        (Type::Reference(to), Receiver::Ref(_)) => {
            is_self(&to.elem)
                && to.mutability.is_none()
                && is_borrow_of(receiver, to.lifetime.as_ref())
        }
        (ty, Receiver::Value) => is_self(ty),
        _ => false,
    };
    if is_receiver {
        Role::Receiver
    } else {
        Role::Other
    }
}

fn is_borrow_of(receiver: &Receiver, lifetime: Option<&Lifetime>) -> bool {
    let lifetime = lifetime.filter(|lifetime| lifetime.ident != "_");
    receiver.borrow().is_some_and(|name| lifetime.is_none() || lifetime == name)
}

/// What the return type takes from the call.
#[derive(Default)]
struct Borrows {
    is_elided: bool,
    named: Vec<Lifetime>,
    is_invariant: bool,
    /// It has a lifetime that the mock or the marker fixes.
    has_fixed: bool,
}

fn borrows(ty: &Type, call_lifetimes: &[Lifetime], types: &Types) -> Borrows {
    let mut found = Borrows::default();
    types.scan(ty, &mut |occurrence| {
        match occurrence.name {
            None => found.is_elided = true,
            Some(name) if call_lifetimes.contains(name) => found.named.push(name.clone()),
            Some(_) => return found.has_fixed = true,
        }
        found.is_invariant |= occurrence.is_invariant;
    });
    found
}

/// The mock's own lifetimes for which `'static` will do, since only a covariant result has them.
/// Otherwise a `'static` constant would force the whole mock's lifetime to be `'static`.
fn loose_outer_lifetimes(
    output: &Type,
    params: &[Param],
    generics: &MarkerGenerics,
    types: &Types,
) -> Vec<Lifetime> {
    let is_loose = |name: &Lifetime| {
        let name = std::slice::from_ref(name);
        let mut is_covariant = true;
        types.scan(output, &mut |occurrence| {
            is_covariant &= !(occurrence.is_invariant && occurrence.name == name.first())
        });
        is_covariant
            && !params.iter().any(|param| crate::syntax::mentions_lifetime(&param.ty, name))
    };
    let lifetimes = generics.outer.iter().filter_map(|param| match param {
        syn::GenericParam::Lifetime(param) => Some(param.lifetime.clone()),
        _ => None,
    });
    lifetimes.filter(is_loose).gather()
}

/// Without a borrowed receiver, an elided lifetime in the result is the arguments' only one.
fn name_elision_source(
    output: &mut Type,
    params: &mut [Param],
    call_lifetimes: &mut Vec<Lifetime>,
    types: &Types,
) {
    let mut sources = Vec::new();
    for param in params.iter().filter(|param| param.is_as_declared()) {
        types.scan(&param.ty, &mut |occurrence| sources.push(occurrence.name.cloned()));
    }
    let [source] = &sources[..] else { return };
    let name = source.clone().unwrap_or_else(|| lifetime("'__arg"));
    let mut rename = |occurrence: super::lifetimes::Occurrence<'_>| {
        occurrence.name.is_none().then(|| name.clone())
    };
    types.rewrite(output, &mut rename);
    if source.is_none() {
        params
            .iter_mut()
            .filter(|param| param.is_as_declared())
            .for_each(|param| types.rewrite(&mut param.ty, &mut rename));
        call_lifetimes.push(name);
    }
}

/// `fn(&()) -> ty`, with `lifetimes` replaced by the argument's.
fn spell(ty: &Type, lifetimes: &[Lifetime], types: &Types) -> TokenStream {
    if lifetimes.is_empty() {
        return quote!(fn(&()) -> #ty);
    }
    let (mut ty, call) = (ty.clone(), lifetime("'__call"));
    types.rewrite(&mut ty, &mut |occurrence| {
        occurrence.name.filter(|name| lifetimes.contains(name)).map(|_| call.clone())
    });
    quote!(for<#call> fn(&#call ()) -> #ty)
}

/// Also returns the named lifetimes in the arguments.
pub fn plan(
    returned: Returned,
    role: Role,
    receiver: &Receiver,
    params: &mut [Param],
    generics: &mut MarkerGenerics,
    types: &Types,
) -> (Output, Vec<Lifetime>) {
    let mut ty = returned.ty.clone();
    prepare_output(&mut ty);
    let may_hide = types.may_hide_lifetime(&ty);
    generics.call_lifetimes.push(super::erased_arg::future_lifetime());
    generics.call_lifetimes.extend(loose_outer_lifetimes(&ty, params, generics, types));
    let mut found = borrows(&ty, &generics.call_lifetimes, types);
    if found.is_elided && receiver.borrow().is_none() {
        name_elision_source(&mut ty, params, &mut generics.call_lifetimes, types);
        found = borrows(&ty, &generics.call_lifetimes, types);
    }
    let mut in_arguments = Vec::new();
    for param in params.iter().filter(|param| !is_primitive(&param.ty)) {
        in_arguments.extend(borrows(&param.ty, &generics.call_lifetimes, types).named);
    }
    let in_arguments: Vec<_> =
        generics.call_lifetimes.iter().filter(|name| in_arguments.contains(name)).cloned().gather();

    // Nothing ties a hidden lifetime behind `impl Trait` to an argument.
    let link =
        link(&ty, &found, may_hide && !returned.is_opaque, receiver, params, &in_arguments, types);
    let is_explicit = found.is_elided || !found.named.is_empty();
    let can_be_static = !found.has_fixed && !mentions(&ty, &generics.borrowing_params);
    let spelling = spell(&ty, &found.named, types);
    let form = if found.is_invariant {
        Form::Invariant
    } else {
        form(&ty, receiver, &link, &found, &spelling)
    };
    let output = Output {
        spelling,
        // A closure gives a lent reference's owned form, which borrows nothing.
        link: if matches!(form, Form::Lent(_)) { Link::Free } else { link },
        form,
        proof: match () {
            () if found.is_invariant || is_plainly_covariant(&ty, types) => Proof::NotNeeded,
            () if !is_explicit && can_be_static => Proof::Coercion,
            () => Proof::Witness,
        },
        role: match peel(&ty) {
            Type::Never(_) => Role::Never,
            ty if is_unit(ty) => Role::Unit,

            _ => role,
        },
        borrows_receiver: receiver.borrow().is_some_and(|name| {
            found.is_elided || name.is_some_and(|name| found.named.contains(name))
        }),
        can_be_static,
        ty: returned.ty,
        is_opaque: returned.is_opaque,
        adapter: returned.adapter,
        join: returned.join,
        awaited: returned.awaited,
    };
    (output, in_arguments)
}

/// `()`, `&str`, `&mut [u8]`, `T`: no name here could be a type with a lifetime in it.
fn is_plainly_covariant(ty: &Type, types: &Types) -> bool {
    match peel(ty) {
        Type::Reference(reference) => is_plainly_covariant(&reference.elem, types),
        Type::Slice(slice) => is_plainly_covariant(&slice.elem, types),
        Type::Never(_) => true,
        other => {
            is_unit(other)
                || is_primitive(other)
                || as_ident(other).is_some_and(|name| types.params.contains(name))
        }
    }
}

fn link(
    ty: &Type,
    found: &Borrows,
    may_hide: bool,
    receiver: &Receiver,
    params: &[Param],
    in_arguments: &[Lifetime],
    types: &Types,
) -> Link {
    let (linked, others): (Vec<_>, Vec<_>) =
        found.named.iter().cloned().partition(|name| in_arguments.contains(name));
    let has_others = found.is_elided || !others.is_empty();
    let is_borrowless = |param: &Param| is_primitive(&param.ty);
    // Then `FnOnce(..) -> T` elides just as the method does, hidden lifetimes included.
    let elides_alike = receiver.borrow().is_none()
        && others.is_empty()
        && params.iter().all(Param::is_as_declared)
        && !params.iter().all(is_borrowless);
    if elides_alike && (may_hide || found.is_elided || found.is_invariant) {
        return Link::Sugared(quote!(#ty));
    }
    let spelling = || spell(ty, &others, types);
    match () {
        () if found.is_invariant => {
            let (short, spelling) = (lifetime("'__short"), spell(ty, &[], types));
            let output = quote!(__mockgen::Of<#short, #spelling>);
            let mut lifetimes = vec![short];
            others.iter().for_each(|name| {
                lifetimes.extend((!lifetimes.contains(name)).then(|| name.clone()))
            });
            Link::Unsugared { output, lifetimes }
        }
        () if linked.is_empty() => Link::Free,
        () if has_others || !is_plainly_covariant(ty, types) => {
            let spelling = spelling();
            Link::Sugared(quote!(__mockgen::Static<#spelling>))
        }
        () => Link::Sugared(quote!(#ty)),
    }
}

fn form(
    ty: &Type,
    receiver: &Receiver,
    link: &Link,
    found: &Borrows,
    spelling: &TokenStream,
) -> Form {
    let mut is_named = false;
    let Some(shape) = shape(ty, receiver, &mut is_named) else { return Form::Owned };
    match (peel(ty), link) {
        (Type::Reference(_), Link::Free) => Form::Lent(shape),
        (Type::Reference(reference), _) if reference.mutability.is_some() => Form::Lent(shape),
        (Type::Reference(_), _) => Form::Nested(quote!(#shape, #spelling)),
        // An alias may move its arguments about, so the runtime checks that each lent reference
        // has the spelling's lifetime. That shows nothing if other lifetimes are merged into it.
        _ if !found.named.iter().all(|name| is_borrow_of(receiver, Some(name))) => Form::Owned,
        _ if is_named => Form::Named(quote!(#shape, #spelling)),
        _ => Form::Nested(quote!(#shape, #spelling)),
    }
}

/// `None` if `ty` holds no reference into the mock that could be lent.
fn shape(ty: &Type, receiver: &Receiver, is_named: &mut bool) -> Option<TokenStream> {
    let mut parts = |types: Vec<&Type>| {
        let shapes: Vec<_> = types.into_iter().map(|ty| shape(ty, receiver, is_named)).gather();
        shapes.iter().any(Option::is_some).then(|| {
            shapes
                .into_iter()
                .map(|shape| shape.unwrap_or_else(|| quote!(__mockgen::Cloned)))
                .gather::<Vec<_>>()
        })
    };
    if let Some(inner) = inside(ty, "Option") {
        return parts(vec![inner]).map(|shapes| quote!(__mockgen::InOption<#(#shapes)*>));
    } else if let Some(inner) = inside(ty, "Vec") {
        return parts(vec![inner]).map(|shapes| quote!(__mockgen::InVec<#(#shapes)*>));
    } else if let Some(path) = as_path(ty).filter(|path| last_name(path).ends_with("Result")) {
        let mut shapes = parts(type_arguments(path))?;
        shapes.resize(2, quote!(__mockgen::Cloned));
        return Some(quote!(__mockgen::InResult<#(#shapes),*>));
    }
    match peel(ty) {
        Type::Tuple(tuple) if tuple.elems.len() <= LONGEST_TUPLE => {
            parts(tuple.elems.iter().gather()).map(|shapes| quote!((#(#shapes,)*)))
        }
        Type::Reference(reference) if is_borrow_of(receiver, reference.lifetime.as_ref()) => {
            *is_named |= reference.lifetime.is_some();
            Some(match (reference.mutability, peel(&reference.elem)) {
                (None, Type::TraitObject(_)) => quote!(__mockgen::RefDyn),
                (Some(_), Type::TraitObject(_)) => quote!(__mockgen::MutDyn),
                (None, _) => quote!(__mockgen::Ref),
                (Some(_), _) => quote!(__mockgen::Mut),
            })
        }
        _ => None,
    }
}
