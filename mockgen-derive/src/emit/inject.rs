//! `inject`: lets fixtures and loose mocks make a `dyn Trait` out of this mock.

use super::wrap::bound_with_bindings;
use crate::model::Mock;
use crate::syntax::param_argument;
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(mock: &Mock) -> TokenStream {
    if !mock.options.inject.is_present() {
        return TokenStream::new();
    }
    let part = &mock.parts[0];
    let (bound, self_ty) = (bound_with_bindings(part, &mock.parts), &part.self_ty);
    let (generics, _, clause) = mock.generics.split_for_impl();
    let predicates = clause.iter().flat_map(|clause| &clause.predicates);
    let outliving = mock
        .generics
        .params
        .iter()
        .filter(|param| !matches!(param, syn::GenericParam::Const(_)))
        .map(param_argument);
    let clause = quote!(where #(#predicates,)* #(#outliving: 'static,)*);
    let markers = [
        quote!(),
        quote!(+ __mockgen::Send),
        quote!(+ __mockgen::Sync),
        quote!(+ __mockgen::Send + __mockgen::Sync),
    ];
    let impls = markers.iter().map(|markers| {
        let object = quote!(dyn #bound #markers);
        // The registry holds values, so a generic trait's pointers have to be provided.
        let registration = mock.generics.params.is_empty().then(|| {
            quote! {
                // inventory names platforms that this compiler may not know.
                #[allow(unexpected_cfgs)]
                const _: () = { __mockgen::submit! { __mockgen::Injectable::of::<#object>() } };
            }
        });
        quote! {
            impl #generics __mockgen::Inject for #object #clause {
                type Mock = #self_ty;
                fn boxed(__mock: #self_ty) -> __mockgen::Box<Self> { __mockgen::Box::new(__mock) }
            }
            #registration
        }
    });
    impls.collect()
}
