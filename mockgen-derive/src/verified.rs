//! `#[verified]`: a function that, when its body ends, verifies every mock made meanwhile.

use crate::errors::Errors;
use crate::syntax::{attrs, is_named, is_primitive, mentions_word, split_inner_attributes};
use darling::ast::NestedMeta;
use darling::FromMeta;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, FnArg, PatType, Path, ReturnType, Signature, Token, Type, Visibility};

#[derive(Default, FromMeta)]
#[darling(default)]
struct Options {
    #[darling(rename = "crate")]
    crate_path: Option<Path>,
    /// Marks the copy that the attribute puts last; see [`outer_copy`].
    #[darling(rename = "__outer")]
    outer: Option<Survivors>,
}

/// Mirrors the runtime's `Survivors`, which explains each case.
#[derive(Clone, Copy, FromMeta)]
enum Survivors {
    BelongToTheTest,
    MayBeShared,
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
        // Another attribute has made something else of the function.
        Err(_) if options.outer.is_some() => item,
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

fn verified(function: Function, options: &Options) -> TokenStream {
    let mockgen =
        options.crate_path.as_ref().map_or_else(|| quote!(::mockgen), |path| quote!(#path));
    let copy = outer_copy(&function, options, &mockgen);
    let Function { attrs, vis, sig, body } = function;
    let (inner_attrs, body) = split_inner_attributes(body);
    let run = Run { runtime: quote!(#mockgen::__private), survivors: options.outer };
    let run = match async_trait_block(&sig, &body) {
        Some(block) => {
            let run = run.awaiting(&quote!(_), &block);
            quote!(#mockgen::__private::Box::pin(async move { #run }))
        }
        None if sig.asyncness.is_some() => run.awaiting(&output_type(&sig), &body),
        None => run.calling(&output_type(&sig), &body),
    };
    quote!(#(#attrs)* #copy #vis #sig { #(#inner_attrs)* #run })
}

/// The return type, if it can be written on a closure. The body's `?` and its coercions need it.
fn output_type(sig: &Signature) -> TokenStream {
    match &sig.output {
        ReturnType::Default => quote!(()),
        ReturnType::Type(_, ty) if mentions_word(ty, "impl") || matches!(**ty, Type::Never(_)) => {
            quote!(_)
        }
        ReturnType::Type(_, ty) => quote!(#ty),
    }
}

/// The statements that run a body, and then verify.
struct Run {
    runtime: TokenStream,
    survivors: Option<Survivors>,
}

impl Run {
    fn calling(&self, output: &TokenStream, body: &Group) -> TokenStream {
        let (start, judges) = (self.start(), self.judges());
        quote!(#start.run::<#output>(move || #body, #judges))
    }

    fn awaiting(&self, output: &TokenStream, body: &Group) -> TokenStream {
        let (runtime, start, judges) = (&self.runtime, self.start(), self.judges());
        let [verifier, result] = ["verifier", "result"].map(local);
        quote! {
            let #verifier = #start;
            let #result = #verifier.drive::<#output>(#runtime::std::pin::pin!(async move #body)).await;
            #verifier.finish(#result, #judges)
        }
    }

    fn start(&self) -> TokenStream {
        let runtime = &self.runtime;
        let survivors = match self.survivors {
            Some(Survivors::MayBeShared) => quote!(MayBeShared),
            Some(Survivors::BelongToTheTest) | None => quote!(BelongToTheTest),
        };
        quote!(#runtime::Verifier::start(#runtime::Survivors::#survivors))
    }

    /// Two closures for the runtime: one says whether the result is an `Err`, and one panics from
    /// the user's file.
    fn judges(&self) -> TokenStream {
        let (runtime, [result, report]) = (&self.runtime, ["result", "report"].map(local));
        quote! {
            |#result| { use #runtime::IsNoError as _; #runtime::Outcome(#result).has_failed() },
            |#report| #runtime::raise(#report)
        }
    }
}

fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// `#[async_trait]` has turned an `async fn` into one that returns `Box::pin(async move { .. })`.
fn async_trait_block(sig: &Signature, body: &Group) -> Option<Group> {
    if !mentions_word(&sig.generics, "async_trait") {
        return None;
    }
    let Some(TokenTree::Group(arguments)) = body.stream().into_iter().last() else { return None };
    let block = |input: ParseStream<'_>| {
        input.parse::<Token![async]>()?;
        input.parse::<Token![move]>()?;
        input.parse()
    };
    block.parse2(arguments.stream()).ok()
}

/// An attribute such as `#[rstest]` or `#[tokio::test]` puts code around the body: fixtures, or a
/// runtime. It passes later attributes on to the function that it generates, so a copy of this one,
/// put last, covers that code too.
fn outer_copy(
    function: &Function,
    options: &Options,
    mockgen: &TokenStream,
) -> Option<TokenStream> {
    let may_wrap_the_body = |attr: &Attribute| {
        let is_plain_test = attr.path().is_ident("test") && function.sig.asyncness.is_none();
        !is_plain_test && !attrs::BUILT_IN.iter().any(|name| attr.path().is_ident(name))
    };
    // The generated function may be in a module of its own, where such a path would not resolve.
    let is_relative = mentions_word(mockgen, "self") || mentions_word(mockgen, "super");
    if options.outer.is_some() || is_relative || !function.attrs.iter().any(may_wrap_the_body) {
        return None;
    }
    let survivors = match function.sig.inputs.iter().any(may_be_a_shared_fixture) {
        true => "may_be_shared",
        false => "belong_to_the_test",
    };
    Some(quote!(#[#mockgen::verified(crate = #mockgen, __outer = #survivors)]))
}

/// rstest passes a `#[once]` fixture by reference.
fn may_be_a_shared_fixture(param: &FnArg) -> bool {
    let FnArg::Typed(PatType { attrs, ty, .. }) = param else { return false };
    let is_own = |attr: &Attribute| {
        ["case", "values", "by_ref"].iter().any(|name| attr.path().is_ident(name))
    };
    let is_plain = |ty: &Type| match ty {
        Type::Slice(slice) => is_primitive(&slice.elem),
        other => is_primitive(other) || is_named(other, "Path"),
    };
    matches!(&**ty, Type::Reference(to) if !is_plain(&to.elem)) && !attrs.iter().any(is_own)
}
