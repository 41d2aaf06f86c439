//! `inject`: lets fixtures and loose mocks make a `dyn Trait` out of this mock.

use super::local;
use super::trait_bound::bound_with_bindings;
use crate::model::Mock;
use crate::plan::MockPlan;
use crate::syntax::{param_argument, predicates_of, unraw};
use proc_macro2::TokenStream;
use quote::quote;
use syn::GenericParam;

/// The trait's object, with and without `Send` and `Sync`.
fn objects(mock: &Mock) -> [TokenStream; 4] {
    let bound = bound_with_bindings(&mock.parts[0], &mock.parts);
    let (send, sync) = (quote!(+ __mockgen::Send), quote!(+ __mockgen::Sync));
    [
        quote!(dyn #bound),
        quote!(dyn #bound #send),
        quote!(dyn #bound #sync),
        quote!(dyn #bound #send #sync),
    ]
}

/// For the mock's `impl Mock`.
pub fn makers(plan: &MockPlan<'_>) -> Option<TokenStream> {
    let objects = plan.injects.then(|| objects(plan.mock))?;
    let plain = &objects[0];
    Some(quote! {
        fn __makers() -> &'static [__mockgen::Makers] where Self: 'static {
            const { &[__mockgen::Pointers::<#plain>::TO_MOCK, #(__mockgen::Pointers::<#objects>::TO_OBJECT),*] }
        }
    })
}

pub fn emit(plan: &MockPlan<'_>) -> Vec<TokenStream> {
    if !plan.injects {
        return Vec::new();
    }
    let (mock, self_ty) = (plan.mock, &plan.mock.parts[0].self_ty);
    let (generics, _, _) = mock.generics.split_for_impl();
    let outliving =
        mock.generics.params.iter().filter(|param| !matches!(param, GenericParam::Const(_)));
    let (predicates, outliving) = (predicates_of(&mock.generics), outliving.map(param_argument));
    let clause = quote!(where #(#predicates,)* #(#outliving: 'static,)*);
    let (functions, objects) = (unsizing_functions(), objects(mock));
    let impls = objects.iter().map(|object| quote!(impl #generics __mockgen::Inject for #object #clause { type Mock = #self_ty; #functions }));
    impls.chain([registration(mock)]).collect()
}

fn unsizing_functions() -> TokenStream {
    let (std, pointer) = (quote!(__mockgen::std), local("pointer"));
    let (arc, rc) = (quote!(#std::sync::Arc), quote!(#std::rc::Rc));
    let function = |name: TokenStream, around: &dyn Fn(TokenStream) -> TokenStream| {
        let (from, to) = (around(quote!(<Self as __mockgen::Inject>::Mock)), around(quote!(Self)));
        quote!(fn #name(#pointer: #from) -> #to { #pointer })
    };
    TokenStream::from_iter([
        function(quote!(boxed), &|it| quote!(__mockgen::Box<#it>)),
        function(quote!(arc), &|it| quote!(#arc<#it>)),
        function(quote!(rc), &|it| quote!(#rc<#it>)),
        function(quote!(mutex), &|it| quote!(#arc<#std::sync::Mutex<#it>>)),
        function(quote!(rw_lock), &|it| quote!(#arc<#std::sync::RwLock<#it>>)),
        function(quote!(ref_cell), &|it| quote!(#rc<#std::cell::RefCell<#it>>)),
    ])
}

/// Registers the trait with every fixture, in a function that runs before `main`.
///
/// There are crates for this, but they expand to `cfg`s for platforms that the user's compiler may
/// not know. That gives a warning in the user's crate, which no attribute can allow.
fn registration(mock: &Mock) -> TokenStream {
    let (name, trait_name, mock_name) = (&mock.name, unraw(&mock.original), unraw(&mock.name));
    let makers = if mock.generics.params.is_empty() {
        quote!(<#name as __mockgen::Generated>::__makers())
    } else {
        quote!(&[])
    };
    quote! {
        const _: () = {
            extern "C" fn __register() {
                __mockgen::Injectable::register(__mockgen::Injectable {
                    module: __mockgen::std::module_path!(), trait_name: #trait_name, mock_name: #mock_name, makers: #makers,
                });
            }
            #[used]
            #[cfg_attr(target_vendor = "apple", link_section = "__DATA,__mod_init_func")]
            #[cfg_attr(windows, link_section = ".CRT$XCU")]
            #[cfg_attr(not(any(target_vendor = "apple", windows)), link_section = ".init_array")]
            static __REGISTER: extern "C" fn() = __register;
        };
    }
}
