//! A method whose signature depends on a `cfg` becomes one variant for each way that can fall.

use crate::model::{Boxing, Method, Part};
use crate::syntax::{attrs, text};
use proc_macro2::TokenStream;
use syn::{parse_quote, Attribute, FnArg, GenericParam};

/// Adds the method's variants to `part`, which has its attributes.
pub fn add_method(part: &mut Part, method: Method) {
    let by_parameters = split_on_parameters(method).into_iter();
    let variants = by_parameters.flat_map(|method| split_on_async_trait(method, &part.attrs));
    part.methods.extend(variants);
}

fn split_on_async_trait(mut method: Method, part_attrs: &[Attribute]) -> Vec<Method> {
    let mut variants = Vec::new();
    let async_traits = if method.is_async() { attrs::async_traits(part_attrs) } else { Vec::new() };
    for attrs::AsyncTrait { conditions, is_send } in async_traits {
        let boxing = Some(if is_send { Boxing::Send } else { Boxing::Local });
        if conditions.is_empty() {
            method.boxing = boxing;
            break;
        }
        let mut boxed = Method { boxing, ..method.clone() };
        boxed.attrs.push(parse_quote!(#[cfg(all(#(#conditions),*))]));
        variants.push(boxed);
        method.attrs.push(parse_quote!(#[cfg(not(all(#(#conditions),*)))]));
    }
    variants.push(method);
    variants
}

fn split_on_parameters(mut declared: Method) -> Vec<Method> {
    let Some(condition) =
        attr_lists(&mut declared).find_map(|attrs| attrs.iter().find_map(condition))
    else {
        return vec![declared];
    };
    let is_this = |attr: &Attribute| {
        self::condition(attr).is_some_and(|other| text(other) == text(&condition))
    };

    let mut without = declared.clone();
    let sig = &mut without.sig;
    let is_kept = |attrs: &mut Vec<Attribute>| !attrs.iter().any(is_this);
    sig.inputs = std::mem::take(&mut sig.inputs)
        .into_iter()
        .filter_map(|mut input| is_kept(of_input(&mut input)).then_some(input))
        .collect();
    let params = std::mem::take(&mut sig.generics.params).into_iter();
    sig.generics.params =
        params.filter_map(|mut param| is_kept(of_param(&mut param)).then_some(param)).collect();
    without.attrs.push(parse_quote!(#[cfg(not(#condition))]));

    attr_lists(&mut declared).for_each(|attrs| attrs.retain(|attr| !is_this(attr)));
    declared.attrs.push(parse_quote!(#[cfg(#condition)]));
    [declared, without].into_iter().flat_map(split_on_parameters).collect()
}

fn condition(attr: &Attribute) -> Option<TokenStream> {
    attr.meta
        .require_list()
        .ok()
        .filter(|list| list.path.is_ident("cfg"))
        .map(|list| list.tokens.clone())
}

fn attr_lists(declared: &mut Method) -> impl Iterator<Item = &mut Vec<Attribute>> {
    let sig = &mut declared.sig;
    sig.inputs.iter_mut().map(of_input).chain(sig.generics.params.iter_mut().map(of_param))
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
