//! A type for the `impl Trait` of a method that cannot be mocked. That method only panics, but
//! rustc still needs a type that meets the bounds. Without one, the whole mock would not compile.

use super::bounds::{binding, Bounds};
use crate::syntax::{is_named, mentions_word, peel, type_arguments};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{PathArguments, ReturnType, Type};

pub fn placeholder(bounds: &Bounds) -> TokenStream {
    let choices = [function, iterator, future, pointer, compared, ready_made];
    let chosen = choices.iter().find_map(|choose| choose(bounds));
    chosen.unwrap_or_else(|| quote!(__mockgen::std::string::String))
}

fn function(bounds: &Bounds) -> Option<TokenStream> {
    let asynchronous = bounds.named(&["AsyncFn", "AsyncFnMut", "AsyncFnOnce"]);
    let bound = asynchronous.or_else(|| bounds.named(&["Fn", "FnMut", "FnOnce"]))?;
    let PathArguments::Parenthesized(sugar) = &bound.path.segments.last()?.arguments else {
        return None;
    };
    let (binder, inputs) = (&bound.lifetimes, &sugar.inputs);
    let mut output = match &sugar.output {
        ReturnType::Default => quote!(()),
        ReturnType::Type(_, ty) => quote!(#ty),
    };
    if asynchronous.is_some() {
        output = quote!(__mockgen::std::future::Pending<#output>);
    }
    Some(quote!(#binder fn(#inputs) -> #output))
}

fn iterator(bounds: &Bounds) -> Option<TokenStream> {
    let names = ["Iterator", "IntoIterator", "DoubleEndedIterator", "ExactSizeIterator"];
    let item = bound_type(bounds, "Item").or_else(|| bounds.named(&names).map(|_| quote!(())))?;
    Some(quote!(__mockgen::std::iter::Empty<#item>))
}

fn future(bounds: &Bounds) -> Option<TokenStream> {
    bounds.named(&["Future", "IntoFuture"])?;
    let output = bound_type(bounds, "Output").unwrap_or_else(|| quote!(()));
    Some(quote!(__mockgen::std::future::Pending<#output>))
}

fn pointer(bounds: &Bounds) -> Option<TokenStream> {
    let target = match bounds.named(&["Deref", "DerefMut"]) {
        Some(deref) => binding(deref, "Target")?,
        None => argument(bounds, &["AsRef", "AsMut", "Borrow", "BorrowMut"])?.clone(),
    };
    if bounds.named(&["Copy"]).is_some() {
        return Some(quote!(&'static #target));
    }
    let is_string_enough =
        match peel(&target) {
            Type::Slice(slice) => is_named(&slice.elem, "u8"),
            other => ["Path", "OsStr"].iter().any(|name| mentions_word(other, name)),
        } && bounds.named(&["Deref", "DerefMut", "AsMut", "Borrow", "BorrowMut"]).is_none();
    if is_string_enough || is_named(&target, "str") {
        None
    } else if bounds.named(&["DerefMut", "AsMut", "BorrowMut"]).is_some() {
        Some(quote!(__mockgen::Box<#target>))
    } else {
        Some(quote!(__mockgen::std::sync::Arc<#target>))
    }
}

fn compared(bounds: &Bounds) -> Option<TokenStream> {
    if let Some(item) = argument(bounds, &["Extend", "FromIterator"]) {
        return Some(quote!(__mockgen::Vec<#item>));
    }
    let other = argument(bounds, &["PartialEq", "PartialOrd", "Into", "TryInto", "From"])?;
    (!is_named(other, "str")).then(|| quote!(#other))
}

fn ready_made(bounds: &Bounds) -> Option<TokenStream> {
    let is_io = |bound: &syn::TraitBound| !mentions_word(&bound.path, "fmt");
    let path = if bounds.named(&["RangeBounds"]).is_some() {
        quote!(ops::RangeFull)
    } else if bounds.named(&["Error"]).is_some() {
        quote!(fmt::Error)
    } else if bounds.named(&["Read", "BufRead", "Seek", "Write"]).is_some_and(is_io) {
        quote!(io::Empty)
    } else if bounds.named(&["Hasher"]).is_some() {
        quote!(hash::DefaultHasher)
    } else {
        bounds.named(&["Copy", "LowerHex", "UpperHex"])?;
        quote!(primitive::u8)
    };
    Some(quote!(__mockgen::std::#path))
}

fn bound_type(bounds: &Bounds, name: &str) -> Option<TokenStream> {
    bounds.traits.iter().find_map(|(_, bound)| binding(bound, name)).map(|ty| quote!(#ty))
}

fn argument<'a>(bounds: &'a Bounds, traits: &[&str]) -> Option<&'a Type> {
    type_arguments(&bounds.named(traits)?.path).first().copied()
}
