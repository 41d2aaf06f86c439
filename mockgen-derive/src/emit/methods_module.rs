//! `MockDepot_methods`: a marker type and aliases for each method.
//!
//! None of the user's types appear here, since a module cannot see those declared in a function.

use super::site::arity;
use super::{import_runtime_from_outside, key, table, Site};
use crate::plan::{MockPlan, Signature};
use crate::syntax::{attrs, ident, param_argument, unlinted};
use proc_macro2::TokenStream;
use quote::quote;
use syn::GenericParam;

pub fn emit(plan: &MockPlan<'_>, part_index: usize, sites: &[Site<'_>]) -> TokenStream {
    let (mock, part) = (plan.mock, &plan.parts[part_index]);
    let table = (part_index == 0).then(|| table::definition(plan));
    let owners = sites.iter().filter(|site| site.owns_its_names());
    let methods = owners.filter_map(|site| Some(method_module(site, site.arrangeable?, sites)));
    let name = &part.names.module;
    let (conditions, vis, runtime) = if mock.is_module() {
        (
            Vec::new(),
            quote!(pub),
            quote!(
                use super::__mockgen;
            ),
        )
    } else {
        let conditions =
            attrs::merged(&[&attrs::cfgs(&mock.attrs), &attrs::cfgs(&part.part.attrs)]);
        let vis = if mock.is_in_place() { TokenStream::new() } else { unlinted(&mock.vis) };
        (conditions, vis, import_runtime_from_outside(mock))
    };
    // mockall's name for the module. A plain `use #name as #legacy` would be ambiguous in a cycle of
    // glob imports, and `self::#name` does not reach a module that is declared in a function.
    let legacy = part.names.legacy_module.as_ref();
    let twin = legacy.map(|_| {
        quote!(
            pub mod __mockall {
                pub use super::*;
            }
        )
    });
    let legacy =
        legacy.map(|legacy| quote!(#(#conditions)* #[doc(hidden)] #[allow(clippy::pub_use)] #vis use #name::__mockall as #legacy;));
    quote! {
        #(#conditions)* #[doc(hidden)] #[allow(clippy::pub_use)]
        #vis mod #name { #runtime #table #(#methods)* #twin }
        #legacy
    }
}

/// A list of generic parameters, in the ways that a struct and its aliases need it.
struct Parameters {
    declared: TokenStream,
    /// An alias takes no bounds.
    aliased: TokenStream,
    passed: TokenStream,
    phantom: TokenStream,
}

impl Parameters {
    fn new(params: &[GenericParam]) -> Self {
        let declare =
            |param: &GenericParam, type_bounds: TokenStream| match (param, param_argument(param)) {
                (GenericParam::Const(constant), name) => {
                    let kind = &constant.ty;
                    quote!(const #name: #kind)
                }
                (GenericParam::Type(_), name) => quote!(#name #type_bounds),
                (GenericParam::Lifetime(_), name) => name,
            };
        let declared = params.iter().map(|param| declare(param, quote!(: ?__mockgen::Sized)));
        let aliased = params.iter().map(|param| declare(param, quote!()));
        let passed = params.iter().map(param_argument);
        Self {
            declared: unlinted(quote!(#(#declared),*)),
            aliased: unlinted(quote!(#(#aliased),*)),
            passed: unlinted(quote!(#(#passed),*)),
            phantom: unlinted(phantom(params)),
        }
    }
}

/// A tuple type that uses each of the parameters.
pub fn phantom<'a>(params: impl IntoIterator<Item = &'a GenericParam>) -> TokenStream {
    let uses = params.into_iter().filter_map(|param| match (param, param_argument(param)) {
        (GenericParam::Lifetime(_), name) => Some(quote!(&#name ())),
        (GenericParam::Type(_), name) => Some(quote!(*const #name)),
        (GenericParam::Const(_), _) => None,
    });
    quote!((#(#uses,)*))
}

fn method_module(site: &Site<'_>, signature: &Signature, siblings: &[Site<'_>]) -> TokenStream {
    let (conditions, name) = (attrs::cfgs(&site.own_attrs), ident(&site.names.marker));
    let (marker, arity) = (site.marker_name(), arity(signature));
    let params = [site.marker_params(signature), site.family_params()].concat();
    let items = if params.is_empty() && !site.method.is_static() {
        quote!(#[non_exhaustive] pub enum #marker {} pub type Expectation = super::__mockgen::Expectation<#marker, super::#arity>;)
    } else {
        let all = Parameters::new(&params);
        let Parameters { declared, aliased, passed, phantom } = &all;
        let (tag, context) = (
            key::tag_definition(site, signature),
            site.method.is_static().then(|| context(signature, &all)),
        );
        quote! {
            use super::__mockgen;
            pub struct #marker<#declared>(__mockgen::Invariance<#phantom>);
            pub type Expectation<#aliased> = __mockgen::Expectation<self::#marker<#passed>, #arity>;
            #tag #context
        }
    };
    // mockall's name for this module.
    let legacy = format!("__{}", site.names.marker);
    let legacy =
        siblings.iter().all(|sibling| sibling.names.marker != legacy).then(|| ident(&legacy));
    let legacy = legacy.map(|legacy| quote!(#(#conditions)* pub use self::#name as #legacy;));
    quote!(#(#conditions)* pub mod #name { #items } #legacy)
}

fn context(signature: &Signature, of_marker: &Parameters) -> TokenStream {
    let Parameters { declared, passed, phantom, .. } = Parameters::new(&signature.generics.outer);
    let (all_aliased, all_passed) = (&of_marker.aliased, &of_marker.passed);
    quote! {
        pub type ExpectationGuard<'__guard, #all_aliased> = self::Expectation<#all_passed>;

        #[must_use = "a context that is not kept in a variable is dropped at once, and its expectations with it"]
        #[non_exhaustive]
        pub struct Context<#declared>(#[doc(hidden)] pub __mockgen::Context, #[doc(hidden)] pub __mockgen::Invariance<#phantom>);

        impl<#declared> self::Context<#passed> {
            /// Returns the context, which now also serves every thread that has none of its own.
            /// Tests that ask for this take turns.
            pub fn for_all_threads(self) -> Self {
                self.0.__serve_all_threads();
                self
            }
        }

        impl<#declared> __mockgen::std::ops::Deref for self::Context<#passed> {
            type Target = __mockgen::Context;

            fn deref(&self) -> &__mockgen::Context {
                &self.0
            }
        }

        // The field's own destructor verifies. This impl is for code that keeps contexts as
        // `dyn Drop`. Its body is not empty because clippy would warn of that.
        impl<#declared> __mockgen::std::ops::Drop for self::Context<#passed> {
            fn drop(&mut self) { let _: &Self = self; }
        }
    }
}
