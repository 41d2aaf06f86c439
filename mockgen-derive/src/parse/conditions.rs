//! Parameters under `#[cfg]`, which make a method's signature depend on the build.
//!
//! A macro cannot tell whether a condition holds, so it lets the compiler decide. It expands to two
//! calls of itself, one under the condition and one under its negation, and only one of them runs.
//! The work then grows with the number of conditions, and not with the number of their combinations.

use super::request::{Decision, Request};
use crate::model::Mock;
use crate::syntax::{attrs, text};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, FnArg, GenericParam, Signature};

/// Removes the parameters whose condition is false. If one is not decided yet, returns the macro
/// calls that decide it.
pub fn apply(mock: &mut Mock, request: &Request) -> Option<TokenStream> {
    let mut undecided = None;
    let mut is_kept = |attrs: &mut Vec<Attribute>| {
        let conditions = attrs::conditions(attrs);
        attrs.retain(|attr| attrs::cfgs(std::slice::from_ref(attr)).is_empty());
        conditions.into_iter().all(|condition| {
            let known = request.decisions.iter().find(|it| text(&it.condition) == text(&condition));
            if known.is_none() {
                undecided.get_or_insert(condition);
            }
            known.is_some_and(|decision| decision.holds)
        })
    };
    for method in mock.parts.iter_mut().flat_map(|part| &mut part.methods) {
        retain_parameters(&mut method.sig, &mut is_kept);
    }
    let (condition, mockgen) = (undecided?, mock.options.mockgen());
    let [holds, fails] = [true, false].map(|holds| {
        let decision = Decision { condition: condition.clone(), holds };
        quote!(#mockgen::__private::resume! { #request #decision })
    });
    Some(quote!(#[cfg(#condition)] #holds #[cfg(not(#condition))] #fails))
}

fn retain_parameters(sig: &mut Signature, is_kept: &mut dyn FnMut(&mut Vec<Attribute>) -> bool) {
    let inputs = std::mem::take(&mut sig.inputs).into_iter();
    sig.inputs = inputs.filter_map(|mut it| is_kept(of_input(&mut it)).then_some(it)).collect();
    let params = std::mem::take(&mut sig.generics.params).into_iter();
    sig.generics.params =
        params.filter_map(|mut it| is_kept(of_param(&mut it)).then_some(it)).collect();
}

fn of_input(input: &mut FnArg) -> &mut Vec<Attribute> {
    match input {
        FnArg::Receiver(receiver) => &mut receiver.attrs,
        FnArg::Typed(typed) => &mut typed.attrs,
    }
}

fn of_param(param: &mut GenericParam) -> &mut Vec<Attribute> {
    match param {
        GenericParam::Lifetime(param) => &mut param.attrs,
        GenericParam::Type(param) => &mut param.attrs,
        GenericParam::Const(param) => &mut param.attrs,
    }
}
