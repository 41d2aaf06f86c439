//! Errors are gathered, not returned, so that one build reports them all and still gets a mock.

use darling::error::Accumulator;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, ToTokens};
use std::fmt::Display;

/// The errors so far. [`Self::into_tokens`] must be called in the end, or darling panics.
#[derive(Default)]
#[must_use]
pub struct Errors {
    gathered: Accumulator,
    /// darling keeps where each error starts. To underline it all, rustc needs its end too.
    ends: Vec<Span>,
}

impl Errors {
    pub fn push(&mut self, errors: syn::Error) {
        for error in errors {
            self.on(error.to_compile_error(), error);
        }
    }

    pub fn on(&mut self, tokens: impl ToTokens, message: impl Display) {
        let spans: Vec<_> = tokens.to_token_stream().into_iter().map(|tree| tree.span()).collect();
        let span_of = |span: Option<&Span>| span.copied().unwrap_or_else(Span::call_site);
        self.gathered.push(darling::Error::custom(message).with_span(&span_of(spans.first())));
        self.ends.push(span_of(spans.last()));
    }

    pub fn at(&mut self, span: Span, message: impl Display) {
        self.on(token_at(span), message);
    }

    pub fn into_tokens(self) -> TokenStream {
        let underlined = |(error, end): (darling::Error, Span)| {
            let (first, last) = (token_at(error.span()), token_at(end));
            syn::Error::new_spanned(quote!(#first #last), error).into_compile_error()
        };
        self.gathered.into_inner().into_iter().zip(self.ends).map(underlined).collect()
    }
}

fn token_at(span: Span) -> Ident {
    Ident::new("here", span)
}

/// The candidate that `name` is probably a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let distance =
        |candidate: &str| strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase());
    let nearest = candidates.into_iter().min_by_key(|candidate| distance(candidate))?;
    (distance(nearest) <= name.len().div_ceil(3)).then_some(nearest)
}
