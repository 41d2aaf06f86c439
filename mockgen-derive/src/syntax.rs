//! Small questions about syntax trees.

use crate::gather::Gather;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, GenericParam, Lifetime, Path, PathArguments, Type, TypeParamBound};

/// Looks through parentheses and the invisible groups that `macro_rules!` leaves.
pub fn peel(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => peel(&group.elem),
        Type::Paren(paren) => peel(&paren.elem),
        _ => ty,
    }
}

pub fn last_name(path: &Path) -> String {
    path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

pub fn last_arguments(path: &Path) -> impl Iterator<Item = &GenericArgument> {
    let arguments = path.segments.last().and_then(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => Some(&arguments.args),
        _ => None,
    });
    arguments.into_iter().flatten()
}

pub fn type_arguments(path: &Path) -> Vec<&Type> {
    let types = last_arguments(path).filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.gather()
}

pub fn as_path(ty: &Type) -> Option<&Path> {
    match peel(ty) {
        Type::Path(ty) if ty.qself.is_none() => Some(&ty.path),
        _ => None,
    }
}

pub fn as_ident(ty: &Type) -> Option<&Ident> {
    as_path(ty)?.get_ident()
}

/// The `T` of `Wrapper<T>`.
pub fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let path = as_path(ty).filter(|path| last_name(path) == wrapper)?;
    match type_arguments(path)[..] {
        [inner] => Some(inner),
        _ => None,
    }
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(peel(ty), Type::Tuple(tuple) if tuple.elems.is_empty())
}

pub fn is_primitive(ty: &Type) -> bool {
    as_ident(ty).is_some_and(|ident| is_primitive_name(&ident.to_string()))
}

pub fn is_primitive_name(name: &str) -> bool {
    matches!(
        name,
        "u8" | "u16"
            | "u32"
            | "u64"
            | "u128"
            | "usize"
            | "i8"
            | "i16"
            | "i32"
            | "i64"
            | "i128"
            | "isize"
            | "f32"
            | "f64"
            | "bool"
            | "char"
            | "str"
    )
}

pub fn is_static_bound(bound: &TypeParamBound) -> bool {
    match bound {
        TypeParamBound::Lifetime(lifetime) => lifetime.ident == "static",
        TypeParamBound::Trait(bound) => last_name(&bound.path) == "Any",
        _ => false,
    }
}

pub fn is_maybe_bound(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some())
}

pub fn param_ident(param: &GenericParam) -> &Ident {
    match param {
        GenericParam::Lifetime(param) => &param.lifetime.ident,
        GenericParam::Type(param) => &param.ident,
        GenericParam::Const(param) => &param.ident,
    }
}

/// A parameter as it is written where it is passed on: `'a`, `T`, `N`.
pub fn param_argument(param: &GenericParam) -> TokenStream {
    match param {
        GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
        other => param_ident(other).to_token_stream(),
    }
}

pub fn lifetime(name: &str) -> Lifetime {
    Lifetime::new(name, Span::call_site())
}

/// `name` as an identifier, raw if it is a keyword.
pub fn ident(name: &str) -> Ident {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for \
        gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof \
        unsafe unsized use virtual where while yield";
    let could_be_keyword = name.len() <= "continue".len() && KEYWORDS.contains(name);
    if could_be_keyword && KEYWORDS.split(' ').any(|keyword| keyword == name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

/// The name without `r#`, for building other names.
pub fn unraw(ident: &Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map_or(name.clone(), str::to_owned)
}

pub fn text(tokens: impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

/// Is given an identifier, and the tokens before and after it.
type IdentTest<'a> = dyn Fn(&Ident, Option<&TokenTree>, Option<&TokenTree>) -> bool + 'a;

fn any_ident(tokens: TokenStream, test: &IdentTest<'_>) -> bool {
    let trees: Vec<_> = tokens.into_iter().gather();
    trees.iter().enumerate().any(|(index, tree)| match tree {
        TokenTree::Group(group) => any_ident(group.stream(), test),
        TokenTree::Ident(ident) => {
            test(ident, index.checked_sub(1).map(|i| &trees[i]), trees.get(index + 1))
        }
        _ => false,
    })
}

fn is_punct(tree: Option<&TokenTree>, wanted: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// Whether any of `names` occurs in `tokens`, other than as a lifetime.
pub fn mentions(tokens: impl ToTokens, names: &[Ident]) -> bool {
    !names.is_empty()
        && any_ident(tokens.to_token_stream(), &|ident, before, _| {
            !is_punct(before, '\'') && names.contains(ident)
        })
}

pub fn mentions_word(tokens: impl ToTokens, word: &str) -> bool {
    any_ident(tokens.to_token_stream(), &|ident, _, _| ident == word)
}

pub fn mentions_lifetime(tokens: impl ToTokens, lifetimes: &[Lifetime]) -> bool {
    !lifetimes.is_empty()
        && any_ident(tokens.to_token_stream(), &|ident, before, _| {
            is_punct(before, '\'') && lifetimes.iter().any(|lifetime| lifetime.ident == *ident)
        })
}

/// Whether `tokens` has `T::Name` or `<T as Trait>::Name` for one of `params`.
pub fn projects_from(tokens: impl ToTokens, params: &[Ident]) -> bool {
    any_ident(tokens.to_token_stream(), &|ident, _, after| {
        let is_path = matches!(after, Some(TokenTree::Punct(colon))
            if colon.as_char() == ':' && colon.spacing() == proc_macro2::Spacing::Joint);
        params.contains(ident)
            && (is_path || matches!(after, Some(TokenTree::Ident(word)) if word == "as"))
    })
}

/// A type from tokens that this crate assembled. Unparsable ones are left for rustc to report.
pub fn type_from(tokens: TokenStream) -> Type {
    syn::parse2(tokens.clone()).unwrap_or(Type::Verbatim(tokens))
}

pub fn is_named(ty: &Type, name: &str) -> bool {
    as_ident(ty).is_some_and(|own| own == name)
}

/// The object in parentheses, with `default` as its lifetime unless it has one.
pub fn with_object_lifetime(object: &syn::TypeTraitObject, default: &Lifetime) -> Type {
    if object.bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_))) {
        return type_from(quote::quote!((#object)));
    }
    let bounds = object.bounds.iter();
    type_from(quote::quote!((dyn #(#bounds +)* #default)))
}

/// Visits a signature's arguments, result and generics.
pub fn visit_all_but_receiver(visitor: &mut impl VisitMut, sig: &mut syn::Signature) {
    for input in &mut sig.inputs {
        if let syn::FnArg::Typed(typed) = input {
            visitor.visit_type_mut(&mut typed.ty);
        }
    }
    visitor.visit_return_type_mut(&mut sig.output);
    visitor.visit_generics_mut(&mut sig.generics);
}

/// Keeps a visitor out of expressions. Through them it would be compiled for all of Rust's syntax,
/// which every user would wait for.
macro_rules! skip_expressions {
    () => {
        fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    };
}
pub(crate) use skip_expressions;
