//! Writing the mock out. Nothing here can fail.
//!
//! Generated code reaches the runtime, and std, through the name `__mockgen`. Items that a test's
//! types are inferred from are not wrapped in a `const _`, since editors do not look inside one.
//!
//! Lints ignore what a macro made, so generated tokens need no `allow`. The user's own tokens get
//! the `allow`s that they were written under.

mod arguments;
mod arranger;
mod bodies;
mod body;
mod carrier;
mod descriptor;
mod docs;
mod erasure;
mod function;
mod hints;
mod in_place;
mod inject;
mod interception;
mod key;
mod liveness;
mod made_up_traits;
mod marker;
mod methods_module;
mod mock_struct;
mod provided;
mod result;
mod site;
mod stock_traits;
mod table;
mod trait_bound;
mod wrap;

pub use carrier::carrier;

use crate::model::{Kind, Mock, Part};
use crate::plan::{MockPlan, PartPlan};
use crate::syntax::{attrs, ident, mentions_word, split_free_params, unlinted};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use site::{sites, Site};
use syn::{parse_quote, Attribute, Path};

pub fn mock(plan: &MockPlan<'_>) -> TokenStream {
    match &plan.mock.kind {
        Kind::Module(carried) => module(plan, carried),
        Kind::Function | Kind::Block(_) => in_place::emit(plan),
        _ => structure(plan),
    }
}

/// A local variable that the user's tokens cannot name. The prefix keeps it apart from the
/// parameters of a `#[mockable]` function, which are hidden in the same way.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// Imports the runtime into a module that is declared beside the mocked item.
fn import_runtime_from_outside(mock: &Mock) -> TokenStream {
    let Some(Path { leading_colon: None, segments }) = &mock.options.crate_path else {
        let mockgen = mock.options.mockgen();
        return quote!(use #mockgen::__private as __mockgen;);
    };
    let rest = segments.iter().skip(1);
    match segments.first().map(|first| first.ident.to_string()).as_deref() {
        Some("crate" | "$crate") => quote!(use #segments::__private as __mockgen;),
        Some("self") => quote!(use super::#(#rest::)* __private as __mockgen;),
        Some("super") => quote!(use super::#segments::__private as __mockgen;),
        // A crate, or a name in the user's module: a glob import covers both.
        _ => quote! {
            mod __scope { use super::super::*; pub(crate) use #segments::__private as runtime; }
            use self::__scope::runtime as __mockgen;
        },
    }
}

/// The `cfg`s and `allow`s for the items that are about the whole mock.
fn mock_attrs(mock: &Mock) -> Vec<Attribute> {
    let mut attrs = attrs::scope_attrs(&mock.attrs);
    // `deprecated` is the one lint that does look into macros. The real item is exempt from it if
    // it is itself deprecated. And `mock!` and `extends` repeat signatures that may have been
    // exempt where they came from.
    let is_deprecated =
        |attrs: &[Attribute]| attrs.iter().any(|attr| mentions_word(attr, "deprecated"));
    let repeats_deprecated = match &mock.kind {
        Kind::Trait(source) => {
            mock.parts.len() > 1 || mentions_word(&source.definition.item, "deprecated")
        }
        Kind::Module(_) | Kind::Function | Kind::Block(_) => {
            mock.methods().any(|(_, method)| is_deprecated(&method.attrs))
        }
        Kind::Impl(_) | Kind::Macro => true,
    };
    attrs.extend(repeats_deprecated.then(|| parse_quote!(#[allow(deprecated)])));
    attrs::merged(&[&attrs])
}

fn module(plan: &MockPlan<'_>, carried: &TokenStream) -> TokenStream {
    let (Mock { name, vis, original, .. }, part) = (plan.mock, &plan.parts[0]);
    let sites = sites(plan, part, &[]);
    let (attrs, runtime) = (mock_attrs(plan.mock), import_runtime_from_outside(plan.mock));
    let (methods, table) = (methods_module::emit(plan, 0, &sites), table::path(plan));
    let doc = format!(
        " The mock of the module `{original}`. Set each function up through its `_context()`."
    );
    let items = sites.iter().map(|site| {
        let (marker, function, arranger) =
            (marker::emit(site), function::emit(site), arranger::emit(site));
        let (attrs, module, legacy) =
            (&site.attrs, &part.names.module, ident(&format!("__{}", site.names.marker)));
        let alias = site
            .arrangeable
            .map(|_| quote!(#(#attrs)* #[doc(hidden)] #[allow(clippy::pub_use)] pub use self::#module::#legacy;));
        quote!(#marker #function #arranger #alias)
    });
    quote! {
        #(#attrs)* #[doc = #doc]
        #vis mod #name {
            #runtime
            use self::__mockgen::prelude::*;
            #carried
            #methods
            #(#items)*

            /// Verifies this thread's expectations for every function here, and then drops them.
            #[track_caller]
            pub fn checkpoint() {
                __mockgen::checkpoint_statics(&#table);
            }
        }
    }
}

fn structure(plan: &MockPlan<'_>) -> TokenStream {
    let (mockgen, attrs) = (plan.mock.options.mockgen(), mock_attrs(plan.mock));
    let definition = mock_struct::definition(plan);
    let about_the_whole =
        [mock_struct::impls, stock_traits::emit, wrap::emit, inject::emit, hints::emit];
    let about_the_whole = about_the_whole.into_iter().flat_map(|emit| emit(plan));
    let about_the_whole = about_the_whole.map(|item| quote!(#(#attrs)* #item));
    let scopes = plan
        .parts
        .iter()
        .map(|part| attrs::merged(&[&attrs, &attrs::scope_attrs(&part.part.attrs)]));
    let scopes: Vec<_> = scopes.collect();
    let sites: Vec<_> =
        plan.parts.iter().zip(&scopes).map(|(part, scope)| sites(plan, part, scope)).collect();
    let parts = plan.parts.iter().enumerate().map(|(index, part)| {
        let module = methods_module::emit(plan, index, &sites[index]);
        let impls = impls(plan, part, &sites[index], &scopes[index]);
        quote!(#module #impls)
    });
    let (conditions, bodies) = (attrs::cfgs(&attrs), bodies::emit(plan, &attrs));
    quote! {
        #(#conditions)* use #mockgen::__private::prelude::*;
        #definition
        #(#about_the_whole)*
        #(#parts)*
        #bodies
    }
}

/// One part's `impl` block, its arrangers and its markers' impls.
fn impls(
    plan: &MockPlan<'_>,
    part: &PartPlan<'_>,
    sites: &[Site<'_>],
    scope: &[Attribute],
) -> TokenStream {
    let Part { unsafety, self_ty, extra_items, trait_path, .. } = part.part;
    let generics = hints::with_supertraits_assumed(plan.mock, part.part);
    let (generics, _, clause) = generics.split_for_impl();
    let (fixed, _) = split_free_params(&part.part.generics, self_ty);
    let (fixed_generics, _, fixed_clause) = fixed.split_for_impl();
    let header = trait_path.as_ref().map(|path| quote!(#path for));
    let (attrs, associated) =
        (attrs::merged(&[scope, &part.part.attrs]), associated_items(part.part));
    let (functions, arrangers) =
        (sites.iter().map(function::emit), sites.iter().map(arranger::emit));
    let markers = sites.iter().map(marker::emit);
    let items = quote! {
        #(#attrs)* #unsafety impl #generics #header #self_ty #clause { #associated #(#functions)* #extra_items }
        #(#scope)* impl #fixed_generics #self_ty #fixed_clause { #(#arrangers)* }
        #(#markers)*
    };
    match part.part.home() {
        Some(home) => {
            let (conditions, home) = (attrs::cfgs(scope), unlinted(home));
            quote!(#(#conditions)* const _: () = { use #home::*; #items };)
        }
        None => items,
    }
}

fn associated_items(part: &Part) -> TokenStream {
    let types = part.types.iter().map(|item| {
        let (attrs, name) = (attrs::scope_attrs(&item.attrs), &item.ident);
        let (parameters, clause) = (&item.generics, &item.generics.where_clause);
        let value = item.default.as_ref().map(|(_, value)| value);
        quote!(#(#attrs)* type #name #parameters = #value #clause;)
    });
    let consts = part.consts.iter().map(|(vis, item)| {
        let (attrs, name, ty) = (attrs::scope_attrs(&item.attrs), &item.ident, &item.ty);
        let value = item.default.as_ref().map(|(_, value)| value);
        let doc = part.trait_path.is_none().then(|| quote!(#[doc = " As on the real type."]));
        quote!(#(#attrs)* #doc #vis const #name: #ty = #value;)
    });
    quote!(#(#types)* #(#consts)*)
}
