//! `args!`: a closure that is given a method's arguments one by one, and makes a predicate for each.
//!
//! The closure's parameter has the arguments' types, so an entry needs no annotation, and the
//! comparison for a value is chosen where both types are known.

mod entry;
mod pattern;
mod spelling;
mod value;

use entry::Entry;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, Token};
use value::Values;

pub fn expand(input: TokenStream) -> TokenStream {
    let source = input.to_string();
    let parse = |input: ParseStream<'_>| {
        let (mockgen, written) =
            (input.parse::<TokenTree>()?, Punctuated::<Expr, Token![,]>::parse_terminated(input)?);
        closure(quote!(#mockgen::__private), &written, &spelling::of_entries(&source, &written))
    };
    parse.parse2(input).unwrap_or_else(syn::Error::into_compile_error)
}

fn closure(
    runtime: TokenStream,
    written: &Punctuated<Expr, Token![,]>,
    texts: &[String],
) -> syn::Result<TokenStream> {
    let (mut values, mut steps, mut predicates) =
        (Values::new(runtime.clone()), Vec::new(), Vec::new());
    for (index, (expr, text)) in written.iter().zip(texts).enumerate() {
        let span = hygienic(expr.span());
        let argument = Ident::new(&format!("argument{index}"), span);
        steps.push(quote_spanned!(span=> let (#argument, rest) = __Entries::next_entry(rest);));
        predicates.push(match Entry::of(expr)? {
            Entry::Anything => quote_spanned!(span=> #argument.anything()),
            Entry::Closure(test) => quote_spanned!(span=> #argument.satisfies(#text, #test)),
            Entry::Value(expr) => values.predicate(&expr, &argument, text),
            Entry::Pattern(pattern) => {
                let whole = Ident::new("whole", span);
                let test = pattern::test(&pattern, &whole, &mut values);
                quote_spanned!(span=> #argument.satisfies(#text, move |#whole| #test))
            }
        });
    }
    let last = written.last().map_or_else(Span::call_site, Spanned::span);
    let end = quote_spanned!(hygienic(last)=> __Entries::last_entry(rest, (#(#predicates,)*)));
    let closure = quote_spanned!(hygienic(last)=> |rest: __Entries<_>| { #(#steps)* #end });
    let evaluations = values.into_evaluations();
    Ok(quote_spanned! {Span::mixed_site()=>
        {
            use #runtime::{Entries as __Entries, HasOtherItems as _, LacksDebug as _, OwnAsItIs as _};
            #evaluations
            #closure
        }
    })
}

/// A span for generated variables. Errors point at `place`, but the user's code cannot name them.
fn hygienic(place: Span) -> Span {
    Span::mixed_site().located_at(place)
}

fn peel(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(syn::ExprGroup { expr, .. }) | Expr::Paren(syn::ExprParen { expr, .. }) => {
            peel(expr)
        }
        other => other,
    }
}
