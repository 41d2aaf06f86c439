//! `#[mockable]`: the user's item, with a check at the start of each function, and its contexts.

use super::site::{sites, Site};
use super::{arranger, interception, marker, methods_module, mock_attrs};
use crate::model::{Block, BlockItem, Kind};
use crate::plan::MockPlan;
use crate::syntax::{as_generated, attrs, mentions_word, split_free_params, unlinted};
use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::Attribute;

pub fn emit(plan: &MockPlan<'_>) -> TokenStream {
    let (scope, mockgen) = (mock_attrs(plan.mock), plan.mock.options.mockgen());
    let sites = sites(plan, &plan.parts[0], &scope);
    let (item, contexts) = match &plan.mock.kind {
        Kind::Block(block) => (real_block(block, &sites), host(plan, block, &sites, &scope)),
        _ => (
            sites.iter().map(interception::function).collect(),
            sites.iter().map(arranger::emit).collect(),
        ),
    };
    let (conditions, markers) = (attrs::cfgs(&scope), sites.iter().map(marker::emit));
    let module = methods_module::emit(plan, 0, &sites);
    // A function that never says `self` or `Self` may be in an `impl` block, which only rustc can see.
    // Its first error is then about this import, and quotes the macro's name.
    quote! {
        #item
        #contexts
        #(#conditions)* #mockgen::__private::in_an_impl_block_move_mockable_up_to_the_block! {
            use #mockgen::__private::prelude::*;
            #module
            #(#markers)*
        }
    }
}

fn real_block(block: &Block, sites: &[Site<'_>]) -> TokenStream {
    let item = |item: &BlockItem| match item {
        BlockItem::Function(variants) => {
            sites[variants.clone()].iter().map(interception::function).collect()
        }
        BlockItem::Other(tokens) => tokens.clone(),
    };
    let mut head = block.head.clone();
    head.attrs.extend(block.inner_attrs.iter().cloned());
    head.items = block.items.iter().map(item).map(syn::ImplItem::Verbatim).collect();
    head.into_token_stream()
}

/// The `impl` block with the `_context()` functions, and the struct for them if the user has named one.
fn host(
    plan: &MockPlan<'_>,
    block: &Block,
    sites: &[Site<'_>],
    scope: &[Attribute],
) -> TokenStream {
    let (part, options) = (&plan.mock.parts[0], &plan.mock.options);
    let (mut fixed, _) = split_free_params(&part.generics, &block.host);
    // Outside the trait's `impl`, `Self::Item` would mean nothing.
    if let Some(clause) = &mut fixed.where_clause {
        clause.predicates =
            clause.predicates.iter().filter(|it| !mentions_word(it, "Self")).cloned().collect();
    }
    let ((generics, _, clause), ty) = (fixed.split_for_impl(), &block.host);
    let (header, functions) =
        (unlinted(quote!(#generics #ty #clause)), sites.iter().map(arranger::emit));
    if let Some(name) = options.name.as_ref().map(as_generated) {
        return quote! {
            #(#scope)* #[doc(hidden)] #[derive(::core::fmt::Debug)] pub struct #name;
            #(#scope)* impl #header { #(#functions)* }
        };
    }
    // Two mistakes can be seen only by rustc. Its errors quote these macros' names, which say the fix.
    let (conditions, mockgen) = (attrs::cfgs(scope), options.mockgen());
    quote! {
        #(#conditions)* #mockgen::__private::for_a_foreign_type_write_mockable_name_equals_Contexts! {
            #(#scope)* impl #header {
                #(#mockgen::__private::on_one_of_the_blocks_write_mockable_name_equals_Contexts! { #functions })*
            }
        }
    }
}
