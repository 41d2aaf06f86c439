//! Where the return type's lifetimes come from, and so what may answer the method.

use super::adapter::Adapter;
use super::borrows::{borrows, spell, Borrows};
use super::link::{link, Link, Sources};
use super::returned_impl::{Awaited, Returned};
use super::shape::{name_loans, own_mut_objects, spell_object_lifetimes, Loan, Within};
use super::{Borrowed, Join, MarkerGenerics, Param, Receiver};
use crate::model::Elision;
use crate::syntax::{
    is_named, is_unit, lifetime, mentions, mentions_lifetime, peel, spell_hidden_lifetimes,
    Occurrence, Types,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Lifetime, ReturnType, Signature, Type};

pub struct Output {
    /// The return type, with a type in place of each `impl Trait`.
    pub declared: Type,
    /// The type of an answer inside the method's body. It differs from `declared` only in the
    /// `objects`, which have to be coerced.
    pub answered: Type,
    pub objects: Within<Type>,
    pub form: Form,
    /// The form's spelling: a function type that leaves the call's lifetimes open.
    pub spelling: TokenStream,
    pub link: Link,
    /// The type is valid with `'static` for every lifetime but that of a reference into the mock.
    /// So it is returned as it is, with no closure to shorten it.
    pub is_returned_as_static: bool,
    pub role: Role,
    /// It visibly borrows from the receiver.
    pub borrows_receiver: bool,
    /// A `'static` value of it exists, which an answer could store.
    pub can_be_static: bool,
    pub is_opaque: bool,
    pub adapter: Option<Adapter>,
    pub join: Option<Join>,
    pub awaited: Option<Awaited>,
}

/// Mirrors the forms in the runtime's `types/form.rs`, which explains each.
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Unit,
    Never,
    Receiver,
    Other,
}

/// `sig` must still say `Self`, and not the mock's name.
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

/// The mock's own lifetimes that only a covariant result mentions. An answer has `'static` for
/// these. Otherwise one `'static` constant would force the whole mock's lifetime to be `'static`.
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

/// How the result relates to the receiver and the arguments.
pub struct Source<'a> {
    pub receiver: &'a Receiver,
    pub role: Role,
    pub elision: &'a Elision,
}

/// Also returns the named lifetimes in the arguments.
pub fn plan(
    returned: Returned,
    &Source { receiver, role, elision }: &Source<'_>,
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
        // Both forms of the type are checked, since the marker's may have lost the name that shows
        // a lifetime to be invariant.
        let loose = loose_outer_lifetimes([&answered, &ty], params, generics, types);
        // An answer has `'static` for those lifetimes, so the body lets rustc infer them.
        types.rewrite(&mut answered, &mut |it| {
            it.name.filter(|name| loose.contains(name)).map(|_| lifetime("'_"))
        });
        call_lifetimes.extend(loose);
    }
    if written.is_elided
        && receiver.borrowed().is_none()
        && matches!(elision, Elision::AsInAClosureBound)
    {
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
    let link = link(&Sources {
        ty: &ty,
        found: &found,
        may_hide: may_hide && !returned.is_opaque,
        receiver,
        elision,
        params,
        in_arguments: &in_arguments,
        generics,
        types,
    });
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
        // The result also borrows from something other than the mock, and an owned form could not
        // hold that.
        _ if !found.named.iter().all(|name| receiver.lends_for(Some(name))) => {
            return unlent(Form::Owned)
        }
        (shape, _) if shape.any(&|loan| loan.has_named_lifetime) => Form::Named(shape),
        (shape, _) => Form::Nested(shape),
    };
    let rest = spell(&lent, &found.named, types);
    (form, quote!(for<#loan> fn(&#loan ()) -> #rest))
}
