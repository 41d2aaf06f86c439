//! Everything that a mock is made from, in a form that can pass through a supertrait's macro.

use crate::model::{Definition, TraitId};
use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::parse::{Parse, ParseStream};
use syn::{braced, bracketed, parenthesized, token, LitBool, LitInt};

pub struct Request {
    pub source: Source,
    /// In the order in which they were asked for.
    pub supertraits: Vec<Supertrait>,
    pub decisions: Vec<Decision>,
}

/// What a trait's own macro tells a mock that extends it.
pub struct Supertrait {
    pub id: TraitId,
    pub definition: Definition,
}

/// Whether the condition of a `#[cfg]` holds in this build.
pub struct Decision {
    pub condition: TokenStream,
    pub holds: bool,
}

pub enum Source {
    Attribute(Definition),
    Macro(TokenStream),
}

impl Request {
    pub fn new(source: Source) -> Self {
        Self { source, supertraits: Vec::new(), decisions: Vec::new() }
    }
}

/// `(options) {item}` or `[input]`. Then `id (options) {item}` for each supertrait, and
/// `true (condition)` or `false (condition)` for each decision.
impl ToTokens for Request {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match &self.source {
            Source::Attribute(definition) => quote!(#definition),
            Source::Macro(input) => quote!([#input]),
        });
        for Supertrait { id, definition } in &self.supertraits {
            tokens.extend(quote!(#id #definition));
        }
        self.decisions.iter().for_each(|decision| decision.to_tokens(tokens));
    }
}

impl ToTokens for Decision {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { condition, holds } = self;
        tokens.extend(quote!(#holds (#condition)));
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
            if let Some(holds) = input.parse::<Option<LitBool>>()? {
                let condition;
                parenthesized!(condition in input);
                request
                    .decisions
                    .push(Decision { condition: condition.parse()?, holds: holds.value });
            } else {
                let id = TraitId(input.parse::<LitInt>()?.base10_parse()?);
                request.supertraits.push(Supertrait { id, definition: input.parse()? });
            }
        }
        Ok(request)
    }
}
