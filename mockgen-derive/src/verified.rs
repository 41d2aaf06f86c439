//! `#[verified]`: a function that, when its body ends, verifies every mock made meanwhile.

use crate::errors::Errors;
use crate::syntax::mentions_word;
use darling::ast::NestedMeta;
use darling::FromMeta;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Path, ReturnType, Signature, Visibility};

#[derive(Default, FromMeta)]
#[darling(default)]
struct Options {
    #[darling(rename = "crate")]
    crate_path: Option<Path>,
}

/// A function whose body is left unparsed, so that an editor's half-typed one passes through.
struct Function {
    attrs: Vec<Attribute>,
    vis: Visibility,
    sig: Signature,
    body: Group,
}

impl Parse for Function {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (attrs, vis, sig) =
            (input.call(Attribute::parse_outer)?, input.parse()?, input.parse()?);
        match input.parse()? {
            TokenTree::Group(body)
                if matches!(body.delimiter(), Delimiter::Brace | Delimiter::None) =>
            {
                Ok(Self { attrs, vis, sig, body })
            }
            other => Err(syn::Error::new(other.span(), "expected a body")),
        }
    }
}

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let list = NestedMeta::parse_meta_list(options.clone()).map_err(darling::Error::from);
    let options = list.and_then(|list| Options::from_list(&list)).unwrap_or_else(|_| {
        errors.on(
            options,
            "`#[verified]` has one option, `crate = path::to::mockgen`; remove anything else",
        );
        Options::default()
    });
    let output = match syn::parse2::<Function>(item.clone()) {
        Ok(Function { sig: Signature { constness: Some(keyword), .. }, .. }) => {
            errors.on(keyword, "a `const fn` cannot verify mocks; remove `const`");
            item
        }
        Ok(function) => verified(function, &options),
        Err(_) => {
            errors.at(Span::call_site(), "`#[verified]` goes on a test, or on another function with a body; put it on each test that makes mocks");
            item
        }
    };
    let errors = errors.into_tokens();
    quote!(#output #errors)
}

fn verified(Function { attrs, vis, sig, body }: Function, options: &Options) -> TokenStream {
    let mockgen =
        options.crate_path.as_ref().map_or_else(|| quote!(::mockgen), |path| quote!(#path));
    let runtime = quote!(#mockgen::__private);
    // The body's `?` and its coercions need the type, where it can be written.
    let output = match &sig.output {
        ReturnType::Default => Some(quote!(())),
        ReturnType::Type(_, ty)
            if mentions_word(ty, "impl") || matches!(**ty, syn::Type::Never(_)) =>
        {
            None
        }
        ReturnType::Type(_, ty) => Some(quote!(#ty)),
    };
    let output = output.unwrap_or_else(|| quote!(_));
    let [outcome, report] = ["outcome", "report"].map(|name| Ident::new(name, Span::mixed_site()));
    let judges = quote! {
        |#outcome| { use #runtime::IsNoError as _; #runtime::Outcome(#outcome).has_failed() },
        |#report| #runtime::raise(#report)
    };
    let run = match sig.asyncness {
        Some(_) => quote!(#runtime::verified_async::<#output>(async move #body, #judges).await),
        None => quote!(#runtime::verified::<#output>(move || #body, #judges)),
    };
    quote!(#(#attrs)* #vis #sig { #run })
}
