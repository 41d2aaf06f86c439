//! The expressions by which a mocked method passes its arguments on: to matchers, to reports, to
//! the history and to an answer.

use super::descriptor::{borrowing, Borrowing};
use super::{erasure, local, marker};
use crate::plan::{Legible, Param, Passing, Signature};
use crate::syntax::{inside, is_primitive, peel, type_from};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

/// Statements that rebind the arguments which are converted before anything looks at them.
pub fn conversions(signature: &Signature) -> TokenStream {
    let convert = |Param { binding, conversion, .. }: &Param| {
        let value = erasure::value(conversion.as_ref()?, &quote!(#binding));
        Some(quote!(let #binding = #value;))
    };
    signature.params.iter().filter_map(convert).collect()
}

/// A reference to what a matcher sees.
pub fn view(param: &Param) -> TokenStream {
    let binding = &param.binding;
    match &param.passing {
        Passing::Value => quote!(&#binding),
        Passing::Opaque => quote!(&()),
        Passing::Reference if matches!(peel(&param.ty), Type::Reference(to) if to.mutability.is_none()) =>
        {
            quote!(#binding)
        }
        Passing::Reference => quote!(&*#binding),
        Passing::Erased(node) => {
            let (ty, view) = (type_from(node.view_ty()), erasure::view(node, &quote!((&#binding))));
            match (&ty, inside(&ty, "Vec")) {
                (Type::Reference(_), _) => view,
                (_, Some(_)) => quote!(&*#view),
                _ => quote!(&#view),
            }
        }
    }
}

/// What a report shows.
pub fn shown(param: &Param) -> TokenStream {
    if param.is_withheld {
        let word = if param.binding == "self" { "self" } else { "_" };
        return quote!(__mockgen::Argument::Withheld(#word));
    }
    let is_debug = match peel(&param.view) {
        Type::Slice(slice) => is_primitive(&slice.elem),
        view => is_primitive(view),
    };
    match (view(param), is_debug, &param.passing) {
        (view, true, Passing::Value) => quote!(__mockgen::Argument::Shown(#view)),
        (view, true, _) => quote!(__mockgen::Argument::Shown(&#view)),
        (view, false, _) => {
            let otherwise = param.legible.as_ref().map(how_legible).map(|how| {
                quote!(.or(__mockgen::ArgumentProbe(&&__mockgen::Legibly::<_, #how>::new(#view)).argument()))
            });
            quote!(__mockgen::ArgumentProbe(&#view).argument() #otherwise)
        }
    }
}

fn how_legible(legible: &Legible) -> TokenStream {
    match legible {
        Legible::ByDisplay => quote!(__mockgen::ByDisplay),
        Legible::ByAsRef(target) => quote!(__mockgen::ByAsRef<#target>),
        Legible::Inside(inner) => {
            let inner = how_legible(inner);
            quote!(__mockgen::Inside<#inner>)
        }
    }
}

/// For a mock that records: a copy, if one can be made.
pub fn copy(param: &Param, signature: &Signature) -> TokenStream {
    let (view, ty) = (view(param), marker::referent(&param.view));
    let copy = local("copy");
    let show = quote!(|#copy| __mockgen::ArgumentProbe(#copy).argument());
    match borrowing(param, signature) {
        Borrowing::Shown => quote!(__mockgen::None),
        Borrowing::Unknown => {
            quote!(__mockgen::copy_tested(__mockgen::CopyProbe::of(#view).copier(), #view, #show))
        }
        Borrowing::None => {
            let probe =
                quote!(__mockgen::CopyProbe::<__mockgen::Viewed<fn(&()) -> *const #ty>>::NEW);
            quote!(__mockgen::copy::<fn(&#ty) -> __mockgen::Copied, _, _, _>(#probe.copier(), #view, #show))
        }
    }
}

/// What an answer or a wrapped object is given.
pub fn value(Param { binding, passing, .. }: &Param) -> TokenStream {
    match passing {
        Passing::Erased(node) => erasure::value(node, &quote!(#binding)),
        Passing::Opaque => quote!(()),
        _ => quote!(#binding),
    }
}

/// What a provided body is given.
pub fn for_body(Param { binding, conversion, .. }: &Param) -> TokenStream {
    match conversion {
        Some(node) => erasure::for_body(node, &quote!(#binding)),
        None => quote!(#binding),
    }
}
