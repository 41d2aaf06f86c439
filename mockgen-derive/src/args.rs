//! `args!`: a closure that is given a method's arguments one by one, and makes a predicate for each.
//!
//! The closure's parameter has the arguments' types, so an entry needs no annotation, and the
//! comparison for a value is chosen where both types are known.

use crate::syntax::readable;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, Token};

pub fn expand(input: TokenStream) -> TokenStream {
    let parse = |input: ParseStream<'_>| {
        Ok((input.parse::<TokenTree>()?, Punctuated::<Expr, Token![,]>::parse_terminated(input)?))
    };
    match parse.parse2(input) {
        Ok((mockgen, entries)) => closure(&quote!(#mockgen::__private), &Vec::from_iter(entries)),
        Err(error) => error.into_compile_error(),
    }
}

/// One entry's share of the expansion.
struct Entry {
    /// Evaluates a value once, outside the closure.
    evaluation: Option<TokenStream>,
    /// Takes the next argument.
    step: TokenStream,
    predicate: TokenStream,
}

fn closure(runtime: &TokenStream, written: &[Expr]) -> TokenStream {
    let entries: Vec<_> =
        written.iter().enumerate().map(|(index, it)| entry(runtime, index, it)).collect();
    let evaluations = entries.iter().map(|entry| &entry.evaluation);
    let (steps, predicates) =
        (entries.iter().map(|entry| &entry.step), entries.iter().map(|entry| &entry.predicate));
    let last = written.last().map_or_else(Span::call_site, Spanned::span);
    let end = quote_spanned!(hygienic(last)=> rest.last_entry((#(#predicates,)*)));
    quote_spanned! {Span::mixed_site()=>
        {
            use #runtime::{LacksDebug as _, OwnAsItIs as _};
            #(#evaluations)*
            |rest| { #(#steps)* #end }
        }
    }
}

fn hygienic(place: Span) -> Span {
    Span::mixed_site().located_at(place)
}

fn entry(runtime: &TokenStream, index: usize, written: &Expr) -> Entry {
    let (span, text) = (hygienic(written.span()), readable(written));
    let [argument, value] =
        ["argument", "value"].map(|name| Ident::new(&format!("{name}{index}"), span));
    let step = quote_spanned!(span=> let (#argument, rest) = rest.next_entry(););
    let (evaluation, predicate) = match peel(written) {
        Expr::Infer(_) => (None, quote_spanned!(span=> #argument.anything())),
        Expr::Closure(_) => (None, quote_spanned!(span=> #argument.satisfies(#text, #written))),
        other => {
            let is_kept_as_it_is =
                matches!(other, Expr::Lit(_)) || takes_its_type_from_context(other);
            let owned = if is_kept_as_it_is {
                quote!(#written)
            } else {
                quote_spanned!(span=> #runtime::Own(#written).own())
            };
            // Taken out of `Own` by a call, it is moved into the closure even if it is `Copy`.
            let mut taken = quote_spanned!(span=> #runtime::OwnAsItIs::own(#value));
            if takes_its_type_from_context(other) {
                taken = quote_spanned!(span=> #argument.typed(#taken));
            }
            let predicate = quote_spanned! {span=>
                #argument.equals(#taken, #text, |value| #runtime::ArgumentProbe(value).argument(), |pair| pair.are_equal())
            };
            (Some(quote_spanned!(span=> let #value = #runtime::Own(#owned);)), predicate)
        }
    };
    Entry { evaluation, step, predicate }
}

fn peel(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(syn::ExprGroup { expr, .. }) | Expr::Paren(syn::ExprParen { expr, .. }) => {
            peel(expr)
        }
        other => other,
    }
}

/// `"text".into()`, `"3".parse().unwrap()`, `Default::default()`: a caller could write these, since
/// the parameter says what they make.
fn takes_its_type_from_context(expr: &Expr) -> bool {
    match expr {
        Expr::MethodCall(call) if call.turbofish.is_none() => {
            match call.method.to_string().as_str() {
                "into" | "try_into" | "parse" | "collect" => true,
                "unwrap" | "expect" => takes_its_type_from_context(&call.receiver),
                _ => false,
            }
        }
        Expr::Call(call) => {
            matches!(&*call.func, Expr::Path(function) if readable(function) == "Default::default")
        }
        _ => false,
    }
}
