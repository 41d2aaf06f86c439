//! What each macro does: parse, plan and emit.

use crate::errors::Errors;
use crate::model::Definition;
use crate::parse::{self, Request, Source};
use crate::syntax::attrs::Concretize;
use crate::{emit, plan};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

pub fn automock(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut output = with_generics_list(item.clone());
    output.extend([run(&Request::new(Source::Attribute(Definition { options, item })))]);
    output
}

/// Adds an empty `<>` to an item that has no generics, so that an undefined type gives one error.
///
/// The mock repeats each signature, and rustc merges errors only if they are identical. In the
/// user's item it would offer to add a type parameter, and in the mock it would not. It makes no
/// such offer if the list of generics comes from a macro.
fn with_generics_list(item: TokenStream) -> TokenStream {
    let mut trees: Vec<_> = item.clone().into_iter().collect();
    let place = trees.iter().enumerate().find_map(|(index, tree)| match tree {
        TokenTree::Ident(word)
            if word == "trait" && matches!(trees.get(index + 1), Some(TokenTree::Ident(_))) =>
        {
            Some(Some(index + 2))
        }
        TokenTree::Ident(word) if word == "impl" => Some(Some(index + 1)),
        TokenTree::Ident(word)
            if ["fn", "type", "const", "static"].iter().any(|other| word == other) =>
        {
            Some(None)
        }
        _ => None,
    });
    let Some(place) = place.flatten().filter(
        |place| !matches!(trees.get(*place), Some(TokenTree::Punct(next)) if next.as_char() == '<'),
    ) else {
        return item;
    };
    trees.splice(place..place, quote!(<>));
    trees.into_iter().collect()
}

pub fn mockable(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let output = match parse::in_place(options, item.clone(), &mut errors) {
        Some(mock) => emit::mock(&plan::plan(&mock, &mut errors)),
        None => item,
    };
    let errors = errors.into_tokens();
    quote!(#output #errors)
}

pub fn mock(input: TokenStream) -> TokenStream {
    run(&Request::new(Source::Macro(input)))
}

pub fn resume(input: TokenStream) -> TokenStream {
    syn::parse2(input).map_or_else(syn::Error::into_compile_error, |request| run(&request))
}

fn run(request: &Request) -> TokenStream {
    let mut errors = Errors::default();
    let output = match parse::mock(request, &mut errors) {
        parse::Outcome::Mock(mock) => {
            let plan = plan::plan(&mock, &mut errors);
            let (items, carrier) = (emit::mock(&plan), emit::carrier(&mock));
            quote!(#items #carrier)
        }
        parse::Outcome::Needs(callback) => {
            // The macro will run again with what it needs, and find these errors then.
            drop(errors.into_tokens());
            return callback;
        }
        parse::Outcome::Nothing => TokenStream::new(),
    };
    let errors = errors.into_tokens();
    quote!(#output #errors)
}

/// `#[concretize]` is read by the macro around it, so here it only checks how it is used.
pub fn concretize(options: TokenStream, mut item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    if Concretize::parse(options.clone()).is_err() {
        errors.on(
            options,
            "`#[concretize]` takes the names of type parameters, as in `#[concretize(I, S)]`, or nothing",
        );
    } else if !parse::is_function(item.clone()) {
        errors.at(
            proc_macro2::Span::call_site(),
            "`#[concretize]` goes on a generic method or function inside the mocked item",
        );
    }
    item.extend(errors.into_tokens());
    item
}
