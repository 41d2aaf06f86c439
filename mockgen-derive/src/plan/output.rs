//! Where the return type's lifetimes come from, and so what may answer the method.

use super::returned_impl::{Adapter, Awaited, Returned};
use super::shape::{name_loans, own_mut_objects, spell_object_lifetimes, Loan, Within};
use super::{Borrowed, Join, MarkerGenerics, Param, Receiver};
use crate::syntax::{
    as_ident, generated_lifetime, is_named, is_primitive, is_unit, lifetime, mentions,
    mentions_lifetime, peel, spell_hidden_lifetimes, Occurrence, Types,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Lifetime, ReturnType, Signature, Type};

pub struct Output {
    /// The return type, with a type in place of each `impl Trait`.
    pub declared: Type,
    /// What an answer becomes, as the method's body can spell it. It differs from `declared` only
    /// in the `objects`, which have to be coerced.
    pub answered: Type,
    pub objects: Within<Type>,
    pub form: Form,
    /// The form's spelling: a function type that leaves the call's lifetimes open.
    pub spelling: TokenStream,
    pub link: Link,
    /// The type can be named with `'static` for the call's lifetimes, other than a loan's, and so is
    /// simply returned.
    pub is_returned_as_static: bool,
    pub role: Role,
    /// It visibly borrows from the receiver.
    pub borrows_receiver: bool,
    /// A value of it can be kept for ever.
    pub can_be_static: bool,
    pub is_opaque: bool,
    pub adapter: Option<Adapter>,
    pub join: Option<Join>,
    pub awaited: Option<Awaited>,
}

/// The runtime's forms of the same names.
pub enum Form {
    Owned,
    Lent(Within<Loan>),
    Nested(Within<Loan>),
    Named(Within<Loan>),
    Invariant,
}

impl Form {
    pub fn lends(&self) -> bool {
        matches!(self, Self::Lent(_) | Self::Nested(_) | Self::Named(_))
    }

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
    let is_receiver = match (peel(ty), receiver) {
        (Type::Reference(to), Receiver::Borrowed(Borrowed { is_mut, .. })) => {
            receiver.is_plain()
                && is_named(&to.elem, "Self")
                && (*is_mut || to.mutability.is_none())
                && receiver.lends_for(to.lifetime.as_ref())
        }
        (ty, Receiver::Value) => is_named(ty, "Self"),
        _ => false,
    };
    if is_receiver {
        Role::Receiver
    } else {
        Role::Other
    }
}

/// What the return type takes from the call.
#[derive(Default)]
struct Borrows {
    is_elided: bool,
    named: Vec<Lifetime>,
    is_invariant: bool,
    /// It has a lifetime that the mock fixes.
    has_fixed: bool,
}

fn borrows(ty: &Type, call_lifetimes: &[Lifetime], types: &Types) -> Borrows {
    let mut found = Borrows::default();
    types.scan(ty, &mut |occurrence| {
        match occurrence.name {
            None => found.is_elided = true,
            Some(name) if found.named.contains(name) => {}
            Some(name) if call_lifetimes.contains(name) => {
                found.named.push(generated_lifetime(name))
            }
            Some(_) => return found.has_fixed = true,
        }
        found.is_invariant |= occurrence.is_invariant;
    });
    found
}

/// The mock's own lifetimes for which `'static` will do, since only a covariant result has them.
/// Otherwise a `'static` constant would force the whole mock's lifetime to be `'static`.
fn loose_outer_lifetimes(
    spellings: [&Type; 2],
    params: &[Param],
    generics: &MarkerGenerics,
    types: &Types,
) -> Vec<Lifetime> {
    let is_loose = |name: &Lifetime| {
        let mut is_covariant = true;
        for output in spellings {
            types.scan(output, &mut |occurrence| {
                is_covariant &= !(occurrence.is_invariant && occurrence.name == Some(name));
            });
        }
        is_covariant
            && !params.iter().any(|param| mentions_lifetime(&param.ty, std::slice::from_ref(name)))
    };
    let lifetimes = generics.outer.iter().filter_map(|param| match param {
        syn::GenericParam::Lifetime(param) => Some(param.lifetime.clone()),
        _ => None,
    });
    lifetimes.filter(is_loose).collect()
}

fn name_elided_as(name: &Lifetime, ty: &mut Type, types: &Types) {
    types.rewrite(ty, &mut |occurrence: Occurrence<'_>| {
        occurrence.name.is_none().then(|| name.clone())
    });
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
    name_elided_as(&name, output, types);
    if source.is_none() {
        let declared = params.iter_mut().filter(|param| param.is_as_declared());
        declared.for_each(|param| name_elided_as(&name, &mut param.ty, types));
        call_lifetimes.push(name);
    }
}

/// `fn(&()) -> ty`, with `lifetimes` replaced by the argument's; or `Plain<()>`.
fn spell(ty: &Type, lifetimes: &[Lifetime], types: &Types) -> TokenStream {
    // A primitive cannot be `Plain`, since a type with a lifetime could have its name.
    if is_unit(ty) {
        return quote!(__mockgen::Plain<#ty>);
    } else if lifetimes.is_empty() {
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
    generics: &MarkerGenerics,
    types: &Types,
) -> (Output, Vec<Lifetime>) {
    let mut answered = returned.ty.clone();
    let objects = own_mut_objects(&mut answered);
    let mut ty = generics.in_marker(&answered, types);
    spell_hidden_lifetimes(&mut ty);
    spell_object_lifetimes(&mut ty);

    let mut call_lifetimes = generics.call_lifetimes.clone();
    call_lifetimes.push(super::erased_arg::future_lifetime());
    let written = borrows(&ty, &call_lifetimes, types);
    if !written.is_invariant {
        // The marker's spelling may take a lifetime out of the type that is invariant in it.
        call_lifetimes.extend(loose_outer_lifetimes([&answered, &ty], params, generics, types));
    }
    if written.is_elided && receiver.borrowed().is_none() {
        name_elision_source(&mut ty, params, &mut call_lifetimes, types);
    }
    let is_in_arguments = |name: &&Lifetime| {
        params.iter().any(|param| borrows(&param.ty, &call_lifetimes, types).named.contains(name))
    };
    let in_arguments: Vec<_> = call_lifetimes.iter().filter(is_in_arguments).cloned().collect();
    let own_lifetime = receiver.borrowed().and_then(|borrowed| borrowed.lifetime.as_ref());
    if let Some(shared) =
        own_lifetime.filter(|own| written.named.contains(own) && in_arguments.contains(own))
    {
        name_elided_as(shared, &mut ty, types);
    }

    let (found, may_hide) = (borrows(&ty, &call_lifetimes, types), types.may_hide_lifetime(&ty));
    // Nothing ties a hidden lifetime behind `impl Trait` to an argument.
    let link =
        link(&ty, &found, may_hide && !returned.is_opaque, receiver, params, &in_arguments, types);
    let (form, spelling) = form(&ty, receiver, &link, &found, types);
    // A closure gives a lent reference's owned form, which borrows nothing.
    let link = if matches!(form, Form::Lent(_)) { Link::Free } else { link };
    let can_be_static = !found.has_fixed && !mentions(&ty, &generics.borrowing_params);
    let output = Output {
        is_returned_as_static: matches!((&form, &link), (Form::Owned | Form::Lent(_), Link::Free))
            && found.named.is_empty()
            && (can_be_static || !(may_hide || found.is_elided)),
        role: match peel(&ty) {
            Type::Never(_) => Role::Never,
            ty if is_unit(ty) => Role::Unit,
            _ => role,
        },
        borrows_receiver: receiver.borrowed().is_some()
            && (found.is_elided || own_lifetime.is_some_and(|own| found.named.contains(own))),
        declared: returned.ty,
        answered,
        objects,
        form,
        spelling,
        link,
        can_be_static,
        is_opaque: returned.is_opaque,
        adapter: returned.adapter,
        join: returned.join,
        awaited: returned.awaited,
    };
    (output, in_arguments)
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
    // Then `FnOnce(..) -> T` elides just as the method does, hidden lifetimes included.
    let elides_alike = receiver.borrowed().is_none()
        && others.is_empty()
        && params.iter().all(Param::is_as_declared)
        && !params.iter().all(|param| is_primitive(&param.ty));
    if elides_alike && (may_hide || found.is_elided || found.is_invariant) {
        Link::Sugared(quote!(#ty))
    } else if found.is_invariant {
        let (short, spelling) = (lifetime("'__short"), spell(ty, &[], types));
        let output = quote!(__mockgen::Of<#short, #spelling>);
        Link::Unsugared { output, lifetimes: [vec![short], others].concat() }
    } else if linked.is_empty() {
        Link::Free
    } else if found.is_elided || !others.is_empty() || !is_plain(ty, types) {
        let spelling = spell(ty, &others, types);
        Link::Sugared(quote!(__mockgen::StaticOf<#spelling>))
    } else {
        Link::Sugared(quote!(#ty))
    }
}

fn form(
    ty: &Type,
    receiver: &Receiver,
    link: &Link,
    found: &Borrows,
    types: &Types,
) -> (Form, TokenStream) {
    let unlent = |form| (form, spell(ty, &found.named, types));
    if found.is_invariant {
        return unlent(Form::Invariant);
    }
    let (mut lent, loan) = (ty.clone(), lifetime("'__loan"));
    let shape = name_loans(&mut lent, receiver, &loan);
    let form = match (shape, link) {
        (Within::Nothing, _) => return unlent(Form::Owned),
        (shape @ Within::Leaf(_), Link::Free)
        | (shape @ Within::Leaf(Loan { is_mut: true, .. }), _) => Form::Lent(shape),
        (shape @ Within::Leaf(_), _) => Form::Nested(shape),
        // The owned form would have no place for what borrows from elsewhere.
        _ if !found.named.iter().all(|name| receiver.lends_for(Some(name))) => {
            return unlent(Form::Owned)
        }
        (shape, _) if shape.any(&|loan| loan.has_named_lifetime) => Form::Named(shape),
        (shape, _) => Form::Nested(shape),
    };
    let rest = spell(&lent, &found.named, types);
    (form, quote!(for<#loan> fn(&#loan ()) -> #rest))
}
