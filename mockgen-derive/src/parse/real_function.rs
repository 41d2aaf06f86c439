//! A `#[mockable]` function as a static method whose first argument is the receiver.

use crate::model::{Elision, Method, RealFunction};
use crate::syntax::{
    attrs, lifetime, mentions_word, plain_name, spell_hidden_lifetimes, typed_inputs, Types,
};
use proc_macro2::{Group, Ident, Span};
use quote::format_ident;
use syn::{
    parse_quote, FnArg, GenericParam, Lifetime, LifetimeParam, Pat, PatType, ReturnType, Signature,
    Type,
};

pub fn as_static_method(mut method: Method, body: Group, self_ty: &Type) -> Method {
    let (written, sig) = (method.sig.clone(), &mut method.sig);
    let elision = name_elision_source(sig, self_ty);
    let may_be_read = attrs::may_have_macro(&method.attrs);
    let visible_name = |input: &PatType| {
        plain_name(&input.pat)
            .cloned()
            .filter(|name| may_be_read && !name.to_string().starts_with('_'))
    };
    let mut names: Vec<_> = typed_inputs(&written)
        .enumerate()
        .map(|(index, input)| visible_name(input).unwrap_or_else(|| hidden_name(&input.pat, index)))
        .collect();
    if let Some(receiver) = sig.receiver() {
        names.insert(0, Ident::new("self", receiver.self_token.span));
        let ty = &receiver.ty;
        sig.inputs[0] = parse_quote!(this: #ty);
    }
    method.real = Some(Box::new(RealFunction { sig: written, body, names, elision }));
    method
}

/// A name that reads as the user's, but that the user's code cannot refer to. So no lint sees the
/// parameter used by generated code, or shadowed where the body binds it again.
fn hidden_name(pattern: &Pat, index: usize) -> Ident {
    let mut name = plain_name(pattern).cloned().unwrap_or_else(|| format_ident!("arg{index}"));
    name.set_span(Span::mixed_site().located_at(name.span()));
    name
}

/// Names the lifetime that the result's elided ones stand for. Rust's elision rules prefer `self`
/// and ignore `Self`, so they would choose another once the receiver is an ordinary argument.
fn name_elision_source(sig: &mut Signature, self_ty: &Type) -> Elision {
    let has_borrowed_receiver =
        sig.receiver().is_some_and(|receiver| !lifetimes_in(&receiver.ty).is_empty());
    let mut types: Vec<_> = sig.inputs.iter_mut().map(type_of).collect();
    types.truncate(if has_borrowed_receiver { 1 } else { types.len() });
    let mut visible: Vec<_> = types.iter().flat_map(|ty| lifetimes_in(ty)).collect();
    visible.dedup_by(|next, first| first.is_some() && next == first);
    let source = match &visible[..] {
        [source] => source.clone(),
        [source, ..] if has_borrowed_receiver => source.clone(),
        [] if !lifetimes_in(self_ty).is_empty()
            && types.iter().any(|ty| mentions_word(ty, "Self")) =>
        {
            return Elision::Unknown
        }
        _ => return Elision::AsInAClosureBound,
    };
    let name = source.clone().unwrap_or_else(|| lifetime("'__source"));
    let name_elided = |ty: &mut Type| {
        Types::default().rewrite(ty, &mut |it| it.name.is_none().then(|| name.clone()))
    };
    if source.is_none() {
        types.into_iter().for_each(name_elided);
        sig.generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(name.clone())));
    }
    if let ReturnType::Type(_, output) = &mut sig.output {
        spell_hidden_lifetimes(output);
        name_elided(output);
    }
    Elision::To(name)
}

fn type_of(input: &mut FnArg) -> &mut Type {
    match input {
        FnArg::Receiver(receiver) => &mut receiver.ty,
        FnArg::Typed(typed) => &mut typed.ty,
    }
}

/// `None` stands for an elided one.
fn lifetimes_in(ty: &Type) -> Vec<Option<Lifetime>> {
    let mut found = Vec::new();
    Types::default().scan(ty, &mut |occurrence| found.push(occurrence.name.cloned()));
    found
}
