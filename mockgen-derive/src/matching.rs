//! `matching!` learns its argument's type only after its pattern is checked. Where the pattern needs
//! the type sooner, rustc would ask for annotations without saying where they go.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Pat, Token};

const MEND: &str = "this needs the argument's type; put it first, as in `matching!(as Type; ..)`\n\
                    or use a closure, which needs none: `when(args!(|value| ..))`";

/// The input is `pattern, (guard), test`.
pub fn unless_type_is_needed(input: TokenStream) -> TokenStream {
    let choose = |input: ParseStream<'_>| {
        let guard;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        input.parse::<Token![,]>()?;
        syn::parenthesized!(guard in input);
        input.parse::<Token![,]>()?;
        let guard = if guard.is_empty() { None } else { Some(guard.parse()?) };
        match (&pattern, guard.as_ref().and_then(first_looked_into)) {
            (Pat::Slice(slice), _) => Err(syn::Error::new_spanned(slice, MEND)),
            (Pat::Ident(whole), Some(name)) if whole.subpat.is_none() && whole.ident == *name => {
                Err(syn::Error::new_spanned(name, MEND))
            }
            _ => input.parse(),
        }
    };
    choose.parse2(input).unwrap_or_else(syn::Error::into_compile_error)
}

/// The variable whose field or method is the first thing that `expr` uses.
fn first_looked_into(expr: &Expr) -> Option<&syn::Ident> {
    match expr {
        Expr::Field(syn::ExprField { base: inner, .. })
        | Expr::MethodCall(syn::ExprMethodCall { receiver: inner, .. }) => match &**inner {
            Expr::Path(variable) => variable.path.get_ident(),
            other => first_looked_into(other),
        },
        Expr::Binary(syn::ExprBinary { left: inner, .. })
        | Expr::Unary(syn::ExprUnary { expr: inner, .. })
        | Expr::Group(syn::ExprGroup { expr: inner, .. })
        | Expr::Paren(syn::ExprParen { expr: inner, .. }) => first_looked_into(inner),
        _ => None,
    }
}
