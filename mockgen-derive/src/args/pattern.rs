//! The test for an entry that is a pattern. Each part is bound to a made-up name, and then tested as
//! an entry of its own. So a name that the user wrote is compared, and never binds.

use super::entry::{Element, Entry, Pattern};
use super::value::Values;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// An expression that is `true` if the value behind the reference `whole` fits.
pub fn test(pattern: &Pattern, whole: &Ident, values: &mut Values) -> TokenStream {
    let (span, mut parts) = (whole.span(), Parts { whole, values, tests: Vec::new() });
    let mut scrutinee = quote!(#whole);
    let pattern = match pattern {
        Pattern::None(path) => quote!(#path),
        Pattern::Tuple(path, elements) => {
            let elements = parts.elements(elements);
            quote_spanned!(span=> #path(#elements))
        }
        Pattern::List(elements) => {
            let elements = parts.elements(elements);
            scrutinee = quote_spanned!(span=> &#whole[..]);
            quote_spanned!(span=> [#elements])
        }
        Pattern::Struct { path, fields, has_rest } => {
            let (names, rest) = (fields.iter().map(|(name, _)| name), has_rest.then(|| quote!(..)));
            let bindings: Vec<_> = fields.iter().map(|(_, entry)| parts.bind(entry)).collect();
            quote_spanned!(span=> #path { #(#names: #bindings,)* #rest })
        }
    };
    let tests = parts.tests;
    quote_spanned!(span=> (match #scrutinee { #pattern if true #(&& #tests)* => true, _ => false }))
}

struct Parts<'a> {
    whole: &'a Ident,
    values: &'a mut Values,
    tests: Vec<TokenStream>,
}

impl Parts<'_> {
    fn elements(&mut self, elements: &[Element]) -> TokenStream {
        let each = elements.iter().map(|element| match element {
            Element::Rest => quote!(..),
            Element::Entry(entry) => self.bind(entry),
        });
        quote!(#(#each,)*)
    }

    /// Adds the entry's test, and returns what stands for it in the pattern.
    fn bind(&mut self, entry: &Entry) -> TokenStream {
        let part = format_ident!("{}_{}", self.whole, self.tests.len());
        self.tests.push(match entry {
            Entry::Anything => return quote!(_),
            Entry::Closure(closure) => self.values.closure_test(closure, &part),
            Entry::Pattern(pattern) => test(pattern, &part, self.values),
            Entry::Value(expr) => self.values.test(expr, &part),
        });
        quote!(#part)
    }
}
