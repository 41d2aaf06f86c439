//! Everything that a mock is made from, in a form that can pass through a supertrait's macro.

use crate::model::Definition;
use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::parse::{Parse, ParseStream};
use syn::{braced, bracketed, parenthesized, token};

pub struct Request {
    pub source: Source,
    /// In the order in which they were asked for.
    pub supertraits: Vec<Definition>,
}

pub enum Source {
    Attribute(Definition),
    Macro(TokenStream),
}

impl Request {
    pub fn new(source: Source) -> Self {
        Self { source, supertraits: Vec::new() }
    }
}

/// `(options) {item}` or `[input]`, and then `(options) {item}` for each supertrait.
impl ToTokens for Request {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match &self.source {
            Source::Attribute(definition) => quote!(#definition),
            Source::Macro(input) => quote!([#input]),
        });
        self.supertraits.iter().for_each(|definition| definition.to_tokens(tokens));
    }
}

impl ToTokens for Definition {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { options, item } = self;
        tokens.extend(quote!((#options) {#item}));
    }
}

impl Parse for Definition {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (options, item);
        parenthesized!(options in input);
        braced!(item in input);
        Ok(Self { options: options.parse()?, item: item.parse()? })
    }
}

impl Parse for Request {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut request = Self::new(if input.peek(token::Bracket) {
            let tokens;
            bracketed!(tokens in input);
            Source::Macro(tokens.parse()?)
        } else {
            Source::Attribute(input.parse()?)
        });
        while !input.is_empty() {
            request.supertraits.push(input.parse()?);
        }
        Ok(request)
    }
}
