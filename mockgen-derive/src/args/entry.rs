//! Telling the kinds of entry apart.
//!
//! An entry is a pattern only if it has a *hole*: `_` or a bare `..` inside a tuple, a list, a struct
//! or a capitalised call. No expression has one, so no value is ever taken for a pattern.

use super::peel;
use crate::syntax::{last_name, mentions_word};
use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{BinOp, Expr, ExprClosure, ExprRange, Macro, Member, Path, Token};

pub enum Entry {
    Anything,
    Closure(TokenStream),
    Pattern(Pattern),
    Value(Box<Expr>),
}

pub enum Pattern {
    /// With the variant's or the struct's path, unless it is a plain tuple.
    Tuple(Option<Path>, Vec<Element>),
    List(Vec<Element>),
    Struct {
        path: Path,
        fields: Vec<(Member, Entry)>,
        has_rest: bool,
    },
    None(Path),
}

pub enum Element {
    /// `..`
    Rest,
    Entry(Entry),
}

impl Entry {
    pub fn of(expr: &Expr) -> syn::Result<Self> {
        Ok(match peel(expr) {
            Expr::Infer(_) => Self::Anything,
            Expr::Closure(_) => Self::Closure(quote!(#expr)),
            Expr::Macro(call) if is_untyped_matching(&call.mac) => {
                let Macro { path, tokens, .. } = &call.mac;
                Self::Closure(quote!(#path!(@test #tokens)))
            }
            Expr::Binary(or) if matches!(or.op, BinOp::BitOr(_)) && has_hole(expr) => {
                return Err(no_alternatives(expr))
            }
            // `200..=299 | 304` would be the range that ends at `299 | 304`.
            Expr::Range(range)
                if range.start.iter().chain(&range.end).any(|it| is_or_of_numbers(it)) =>
            {
                return Err(no_alternatives(expr))
            }
            _ => match Pattern::of(expr).filter(|_| has_hole(expr)) {
                Some(pattern) => Self::Pattern(pattern?),
                None => Self::Value(Box::new(expr.clone())),
            },
        })
    }

    /// Reads an entry inside a pattern. The closure around the whole pattern captures for it.
    fn nested(expr: &Expr) -> syn::Result<Self> {
        match peel(expr) {
            Expr::Closure(closure) => {
                let borrowing = ExprClosure { capture: None, ..closure.clone() };
                Ok(Self::Closure(quote!(#borrowing)))
            }
            _ if is_or_of_numbers(expr) => Err(no_alternatives(expr)),
            Expr::Path(name) if name.path.is_ident("None") => {
                Ok(Self::Pattern(Pattern::None(name.path.clone())))
            }
            _ => Self::of(expr),
        }
    }
}

impl Pattern {
    /// Returns `None` unless `expr` is a tuple, a list, a struct or a capitalised call.
    fn of(expr: &Expr) -> Option<syn::Result<Self>> {
        let elements = || parts(expr).iter().map(Element::of).collect::<syn::Result<_>>();
        Some(match peel(expr) {
            Expr::Reference(reference) => return Self::of(&reference.expr),
            Expr::Tuple(_) => elements().map(|all| Self::Tuple(None, all)),
            Expr::Call(call) => {
                let path = constructor(call)?.clone();
                elements().map(|all| Self::Tuple(Some(path), all))
            }
            Expr::Array(_) | Expr::Macro(_) => elements().map(Self::List),
            Expr::Struct(syn::ExprStruct { rest: Some(base), .. }) => Err(syn::Error::new_spanned(
                base,
                "a struct with `_` in it is a pattern, and ends in a bare `..`; remove this",
            )),
            Expr::Struct(syn::ExprStruct { path, fields, dot2_token, .. }) => {
                let fields = fields
                    .iter()
                    .map(|field| Ok((field.member.clone(), Entry::nested(&field.expr)?)));
                let fields = fields.collect::<syn::Result<_>>();
                fields.map(|fields| Self::Struct {
                    path: path.clone(),
                    fields,
                    has_rest: dot2_token.is_some(),
                })
            }
            _ => return None,
        })
    }
}

impl Element {
    fn of(expr: &Expr) -> syn::Result<Self> {
        if is_rest(expr) {
            Ok(Self::Rest)
        } else {
            Entry::nested(expr).map(Self::Entry)
        }
    }
}

fn no_alternatives(expr: &Expr) -> syn::Error {
    let fix = "`args!` has no `|` between patterns; write `matching!(first | second)` here";
    syn::Error::new_spanned(expr, fix)
}

/// Whether this is like `404 | 410`. People combine bits by name or in hex, so decimal numbers are
/// meant as alternatives.
fn is_or_of_numbers(expr: &Expr) -> bool {
    let is_decimal = |side: &Expr| match side {
        Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) => {
            !["0x", "0o", "0b"].iter().any(|base| number.to_string().starts_with(base))
        }
        other => is_or_of_numbers(other),
    };
    matches!(expr, Expr::Binary(or) if matches!(or.op, BinOp::BitOr(_)) && is_decimal(&or.left) && is_decimal(&or.right))
}

fn is_untyped_matching(call: &Macro) -> bool {
    last_name(&call.path) == "matching"
        && !call.tokens.clone().into_iter().take(1).any(|it| mentions_word(it, "as"))
}

fn is_rest(expr: &Expr) -> bool {
    matches!(peel(expr), Expr::Range(ExprRange { start: None, end: None, .. }))
}

fn has_hole(expr: &Expr) -> bool {
    let is_hole = |part: &Expr| matches!(peel(part), Expr::Infer(_)) || is_rest(part);
    match peel(expr) {
        Expr::Reference(reference) => has_hole(&reference.expr),
        Expr::Binary(both) => has_hole(&both.left) || has_hole(&both.right),
        Expr::Struct(syn::ExprStruct { dot2_token: Some(_), rest: None, .. }) => true,
        // In `Name { field: .. }` the dots are a full range, and so a value. Only `Name { .. }` is
        // a hole.
        Expr::Struct(syn::ExprStruct { fields, .. }) => fields
            .iter()
            .any(|field| matches!(peel(&field.expr), Expr::Infer(_)) || has_hole(&field.expr)),
        _ => parts(expr).iter().any(|part| is_hole(part) || has_hole(part)),
    }
}

/// What is inside a tuple, a list or a capitalised call.
fn parts(expr: &Expr) -> Punctuated<Expr, Token![,]> {
    match peel(expr) {
        Expr::Tuple(tuple) => tuple.elems.clone(),
        Expr::Array(array) => array.elems.clone(),
        Expr::Call(call) if constructor(call).is_some() => call.args.clone(),
        Expr::Macro(list) if last_name(&list.mac.path) == "vec" => {
            list.mac.parse_body_with(Punctuated::parse_terminated).unwrap_or_default()
        }
        _ => Punctuated::new(),
    }
}

fn constructor(call: &syn::ExprCall) -> Option<&Path> {
    let Expr::Path(function) = peel(&call.func) else { return None };
    last_name(&function.path).starts_with(char::is_uppercase).then_some(&function.path)
}
