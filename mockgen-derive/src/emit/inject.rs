//! `inject`: lets fixtures and loose mocks make a `dyn Trait` out of this mock.

use super::wrap::bound_with_bindings;
use crate::plan::MockPlan;
use crate::syntax::param_argument;
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(plan: &MockPlan<'_>) -> Vec<TokenStream> {
    if !plan.injects {
        return Vec::new();
    }
    let (mock, part) = (plan.mock, &plan.mock.parts[0]);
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
        let registration = mock.generics.params.is_empty().then(|| registration(&object));
        quote! {
            impl #generics __mockgen::Inject for #object #clause {
                type Mock = #self_ty;
                fn boxed(__mock: #self_ty) -> __mockgen::Box<Self> { __mockgen::Box::new(__mock) }
            }
            #registration
        }
    });
    vec![quote!(const _: () = { #(#impls)* };)]
}

/// Runs before `main`. The crates that offer this expand to `cfg`s for platforms that the user's
/// compiler may not know, which is a warning in the user's crate that no attribute can allow.
fn registration(object: &TokenStream) -> TokenStream {
    quote! {
        const _: () = {
            extern "C" fn __register() { __mockgen::Injectable::register::<#object>(); }
            #[used]
            #[cfg_attr(target_vendor = "apple", link_section = "__DATA,__mod_init_func")]
            #[cfg_attr(windows, link_section = ".CRT$XCU")]
            #[cfg_attr(not(any(target_vendor = "apple", windows)), link_section = ".init_array")]
            static __REGISTER: extern "C" fn() = __register;
        };
    }
}
