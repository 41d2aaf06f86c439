//! The mock struct, and what every mock can do.

use super::{methods_module, mock_attrs, table};
use crate::model::{Kind, Mock};
use crate::plan::MockPlan;
use crate::syntax::{attrs, placed_at, unlinted, unraw};
use proc_macro2::TokenStream;
use quote::quote;

pub fn definition(plan: &MockPlan<'_>) -> TokenStream {
    let (mock, generics) = (plan.mock, &plan.mock.generics);
    let (name, vis, clause) = (
        placed_at(mock.name.clone(), mock.name.span()),
        unlinted(&mock.vis),
        &generics.where_clause,
    );
    let attrs = attrs::merged(&[&mock.attrs, &mock_attrs(mock)]);
    let has_doc =
        matches!(mock.kind, Kind::Macro) && attrs.iter().any(|attr| attr.path().is_ident("doc"));
    let doc =
        format!(" A mock of `{}`. Set it up with its `expect_*` methods.", unraw(&mock.original));
    let doc = (!has_doc).then(|| quote!(#[doc = #doc]));
    let phantom = methods_module::phantom(&generics.params);
    let types =
        (!generics.params.is_empty()).then(|| quote!(__types: __mockgen::Invariance<#phantom>,));
    let real = plan.wraps.then(|| quote!(__real: __mockgen::Real<Self>,));
    quote! {
        #(#attrs)* #doc
        #vis struct #name #generics #clause { __mockgen: __mockgen::Handle<Self>, #real #types }
    }
}

/// `impl<..> #header MockName<..> where .. { #items }`
pub fn impl_block(mock: &Mock, header: &TokenStream, items: &TokenStream) -> TokenStream {
    let (name, (generics, arguments, clause)) = (&mock.name, mock.generics.split_for_impl());
    quote!(impl #generics #header #name #arguments #clause { #items })
}

/// An expression for the mock around `handle`, and around `real` if it can wrap an object.
pub fn from_handle(plan: &MockPlan<'_>, handle: &TokenStream, real: &TokenStream) -> TokenStream {
    let types =
        (!plan.mock.generics.params.is_empty()).then(|| quote!(__types: __mockgen::PhantomData,));
    let real = plan.wraps.then(|| quote!(__real: #real,));
    quote!(Self { __mockgen: #handle, #real #types })
}

/// Whether a generated function of this name, such as `new`, would hide a mocked method or clash
/// with one.
pub fn is_taken(mock: &Mock, name: &str) -> bool {
    // mockall's `checkpoint` does hide a trait's, and tests rely on that.
    mock.methods().any(|(part, method)| {
        method.sig.ident == name && (name != "checkpoint" || part.trait_path.is_none())
    })
}

pub fn impls(plan: &MockPlan<'_>) -> Vec<TokenStream> {
    let mock = plan.mock;
    let mut impls =
        vec![impl_block(mock, &TokenStream::new(), &conveniences(mock)), mock_trait(plan)];
    if !mock.implements("Default") {
        let default = quote!(
            fn default() -> Self {
                __mockgen::Generated::__new(__mockgen::NewMock::STRICT)
            }
        );
        impls.push(impl_block(mock, &quote!(__mockgen::std::default::Default for), &default));
    }
    if mock.has_debug && !mock.implements("Debug") {
        impls.push(printing_name(mock, &quote!(Debug)));
    }
    impls
}

fn conveniences(mock: &Mock) -> TokenStream {
    let all = [
        (
            "new",
            quote! {
                /// A mock on which a call that no expectation matches is a failure.
                pub fn new() -> Self { __mockgen::Generated::__new(__mockgen::NewMock::STRICT) }
            },
        ),
        (
            "partial",
            quote! {
                /// A mock that runs the provided body when no expectation matches a call.
                pub fn partial() -> Self { __mockgen::Generated::__new(__mockgen::NewMock::PARTIAL) }
            },
        ),
        (
            "loose",
            quote! {
                /// A mock that runs the provided body, else returns a default, when no expectation matches a call.
                pub fn loose() -> Self { __mockgen::Generated::__new(__mockgen::NewMock::LOOSE) }
            },
        ),
        (
            "share",
            quote! {
                /// A second handle on this mock, to give away. Dropping it does not verify the mock.
                #[doc(alias = "clone")]
                pub fn share(&self) -> Self { __mockgen::Generated::__share(self) }
            },
        ),
        (
            "control",
            quote! {
                /// Returns the `Control`, which verifies this mock, resets it, or lists its calls.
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
    all.into_iter()
        .filter(|(name, _)| !is_taken(mock, name))
        .map(|(_, function)| function)
        .collect()
}

fn mock_trait(plan: &MockPlan<'_>) -> TokenStream {
    let (table, how) = (table::path(plan), super::local("how"));
    let new = from_handle(
        plan,
        &quote!(__mockgen::Handle::new(&#table, #how)),
        &quote!(__mockgen::Real::NONE),
    );
    let share = from_handle(plan, &quote!(self.__mockgen.share()), &quote!(self.__real));
    let makers = super::inject::makers(plan);
    let items = quote! {
        #makers
        fn __new(#how: __mockgen::NewMock<'_>) -> Self { #new }
        fn __share(&self) -> Self { #share }
        fn __control(&self) -> __mockgen::Control<'_> { self.__mockgen.control() }
        fn __checkpoint(&mut self) { self.__mockgen.checkpoint() }
    };
    impl_block(plan.mock, &quote!(__mockgen::Generated for), &items)
}

pub fn printing_name(mock: &Mock, fmt_trait: &TokenStream) -> TokenStream {
    let name = unraw(&mock.name);
    let function = quote! {
        fn fmt(&self, __f: &mut __mockgen::std::fmt::Formatter<'_>) -> __mockgen::std::fmt::Result { __f.write_str(#name) }
    };
    impl_block(mock, &quote!(__mockgen::std::fmt::#fmt_trait for), &function)
}
