//! The mock struct, and what every mock can do.

use super::lex;
use crate::gather::Attach;
use crate::model::{Kind, Mock};
use crate::syntax::{param_argument, unraw};
use proc_macro2::TokenStream;
use quote::quote;
use std::fmt::Write;
use syn::GenericParam;

pub fn definition(mock: &Mock) -> TokenStream {
    let Mock { name, vis, attrs, generics, .. } = mock;
    let (mockgen, clause) = (mock.options.mockgen(), &generics.where_clause);
    let doc =
        format!(" A mock of `{}`. Arrange it with its `expect_*` methods.", unraw(&mock.original));
    let has_doc =
        matches!(mock.kind, Kind::Macro) && attrs.iter().any(|attr| attr.path().is_ident("doc"));
    let doc = (!has_doc).then(|| quote!(#[doc = #doc]));
    let phantom = generics.params.iter().filter_map(|param| {
        let argument = param_argument(param);
        match param {
            GenericParam::Lifetime(_) => Some(quote!(&#argument ())),
            GenericParam::Type(_) => Some(quote!(*const #argument)),
            GenericParam::Const(_) => None,
        }
    });
    let types = (!generics.params.is_empty())
        .then(|| quote!(__types: #mockgen::__private::Invariance<(#(#phantom,)*)>));
    quote! {
        #(#attrs)* #doc #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic, clippy::nursery)]
        #vis struct #name #generics #clause { __mockgen: #mockgen::__private::Handle, #types }
    }
}

/// `impl<..> #header MockName<..> where .. { #items }`
pub fn impl_block(mock: &Mock, header: &TokenStream, items: &TokenStream) -> TokenStream {
    let (name, (generics, arguments, clause)) = (&mock.name, mock.generics.split_for_impl());
    quote!(impl #generics #header #name #arguments #clause { #items })
}

/// An expression for the mock around `handle`.
pub fn from_handle(mock: &Mock, handle: &TokenStream) -> TokenStream {
    let types = (!mock.generics.params.is_empty()).then(|| quote!(__types: __mockgen::PhantomData));
    quote!(Self { __mockgen: #handle, #types })
}

/// Whether a convenience of this name would hide, or clash with, a mocked method.
pub fn is_taken(mock: &Mock, name: &str) -> bool {
    // mockall's `checkpoint` does hide a trait's, and tests rely on that.
    mock.methods().any(|(part, method)| {
        method.declared.sig.ident == name && (name != "checkpoint" || part.trait_path.is_none())
    })
}

pub fn impls(mock: &Mock) -> TokenStream {
    let table = format!("&{}::__INFO", mock.parts[0].module);
    let types =
        if mock.generics.params.is_empty() { "" } else { "__types: __mockgen::PhantomData" };
    let on = |handle: &str| format!("Self {{ __mockgen: {handle}, {types} }}");
    let made = |mode| on(&format!("__mockgen::Handle::new({table}, __mockgen::Mode::{mode})"));
    let strict = made("Strict");
    let conveniences = [
        (
            "new",
            "/// A mock on which a call that no expectation matches is a failure.",
            format!("() -> Self {{ {strict} }}"),
        ),
        (
            "partial",
            "/// A mock that runs the provided body when no expectation matches a call.",
            format!("() -> Self {{ {} }}", made("Partial")),
        ),
        (
            "loose",
            "/// A mock that runs the provided body, else returns a default, when no expectation matches a call.",
            format!("() -> Self {{ {} }}", made("Loose")),
        ),
        (
            "share",
            "/// A second handle on this mock, to give away. It never verifies.",
            format!("(&self) -> Self {{ {} }}", on("self.__mockgen.share()")),
        ),
        (
            "control",
            "/// Verifies, resets and questions this mock as a whole.",
            String::from("(&self) -> __mockgen::Control<'_> { self.__mockgen.control() }"),
        ),
        (
            "checkpoint",
            "/// Verifies the expectations, and then drops them.\n#[track_caller]",
            String::from("(&mut self) { self.__mockgen.checkpoint() }"),
        ),
    ];
    let mut functions = String::new();
    for (name, attrs, rest) in &conveniences {
        if !is_taken(mock, name) {
            let _ = write!(functions, "{attrs}\npub fn {name}{rest}");
        }
    }
    let mut impls = impl_block(mock, &TokenStream::new(), &lex(&functions));
    let hidden = format!(
        "fn __on(__source: __mockgen::Source) -> Self {{ {} }}
        fn __handle(&self) -> &__mockgen::Handle {{ &self.__mockgen }}
        fn __handle_mut(&mut self) -> &mut __mockgen::Handle {{ &mut self.__mockgen }}",
        on(&format!("__source.handle({table})")),
    );
    impls.attach(impl_block(mock, &quote!(__mockgen::Mock for), &lex(&hidden)));
    if !mock.implements("Default") {
        impls.attach(impl_block(
            mock,
            &quote!(__mockgen::std::default::Default for),
            &lex(&format!("fn default() -> Self {{ {strict} }}")),
        ));
    }
    if mock.has_debug && !mock.implements("Debug") {
        impls.attach(printing_name(mock, &quote!(Debug)));
    }
    impls
}

pub fn printing_name(mock: &Mock, fmt_trait: &TokenStream) -> TokenStream {
    let name = unraw(&mock.name);
    impl_block(
        mock,
        &quote!(__mockgen::std::fmt::#fmt_trait for),
        &quote! {
            fn fmt(&self, __f: &mut __mockgen::std::fmt::Formatter<'_>) -> __mockgen::std::fmt::Result { __f.write_str(#name) }
        },
    )
}
