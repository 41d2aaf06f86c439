//! The mock struct, and what every mock can do.

use crate::model::{Kind, Mock};
use crate::syntax::{param_argument, unraw};
use proc_macro2::TokenStream;
use quote::quote;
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
    let table = super::table(mock);
    let made =
        |mode| from_handle(mock, &quote!(__mockgen::Handle::new(#table, __mockgen::Mode::#mode)));
    let (strict, partial, loose) =
        (made(quote!(Strict)), made(quote!(Partial)), made(quote!(Loose)));
    let (shared, given) =
        (from_handle(mock, &quote!(self.__mockgen.share())), from_handle(mock, &quote!(__handle)));
    let conveniences = [
        (
            "new",
            quote! {
                /// A mock on which a call that no expectation matches is a failure.
                pub fn new() -> Self { #strict }
            },
        ),
        (
            "partial",
            quote! {
                /// A mock that runs the provided body when no expectation matches a call.
                pub fn partial() -> Self { #partial }
            },
        ),
        (
            "loose",
            quote! {
                /// A mock that runs the provided body, else returns a default, when no expectation matches a call.
                pub fn loose() -> Self { #loose }
            },
        ),
        (
            "share",
            quote! {
                /// A second handle on this mock, to give away. It never verifies.
                pub fn share(&self) -> Self { #shared }
            },
        ),
        (
            "control",
            quote! {
                /// Verifies, resets and questions this mock as a whole.
                pub fn control(&self) -> __mockgen::Control<'_> { self.__mockgen.control() }
            },
        ),
        (
            "checkpoint",
            quote! {
                /// Verifies the expectations, and then drops them.
                #[track_caller]
                pub fn checkpoint(&mut self) { self.__mockgen.checkpoint() }
            },
        ),
    ];
    let conveniences = conveniences
        .into_iter()
        .filter(|(name, _)| !is_taken(mock, name))
        .map(|(_, function)| function);
    let mut impls = impl_block(mock, &TokenStream::new(), &conveniences.collect());
    impls.extend(impl_block(
        mock,
        &quote!(__mockgen::Mock for),
        &quote! {
            const __METHODS: &'static [__mockgen::MethodInfo] = #table;
            fn __from_handle(__handle: __mockgen::Handle) -> Self { #given }
            fn __handle(&self) -> &__mockgen::Handle { &self.__mockgen }
            fn __handle_mut(&mut self) -> &mut __mockgen::Handle { &mut self.__mockgen }
        },
    ));
    if !mock.implements("Default") {
        impls.extend(impl_block(
            mock,
            &quote!(__mockgen::std::default::Default for),
            &quote!(fn default() -> Self { #strict }),
        ));
    }
    if mock.has_debug && !mock.implements("Debug") {
        impls.extend(printing_name(mock, &quote!(Debug)));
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
