//! The hidden macro that has the trait's name, and gives the trait's definition to a mock that
//! `extends` it.

use crate::model::{Definition, Kind, Mock, TraitSource};
use crate::syntax::{as_generated, mentions_word, unlinted, unraw};
use proc_macro2::{Group, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// A trait with one of these names gets no macro. Importing the trait would import that too, and
/// clash with the derive.
const COMMON_DERIVES: [&str; 8] =
    ["Clone", "Debug", "Default", "Display", "Error", "Hash", "Serialize", "Deserialize"];

pub fn carrier(mock: &Mock) -> TokenStream {
    let Kind::Trait(TraitSource { definition: Definition { options, item }, id, .. }) = &mock.kind
    else {
        return TokenStream::new();
    };
    let (name, vis) = (&as_generated(&mock.original), &mock.vis);
    if COMMON_DERIVES.contains(&unraw(name).as_str()) {
        return TokenStream::new();
    }
    // Exported macros all live at the crate's root, whichever modules their traits are in.
    let unique = format_ident!("__mockgen_{}_{}", unraw(name), id.0);
    let module = format_ident!("__{}_definition", unraw(&mock.name));
    let mut definition = quote!(#id (#options) {#item});
    let (export, reach) = match vis {
        syn::Visibility::Public(_) => {
            (quote!(#[macro_export] #[allow(non_local_definitions)]), quote!(pub))
        }
        _ => (quote!(), quote!(pub(crate))),
    };
    if !export.is_empty() && mentions_word(&definition, "crate") {
        definition = anchor_crate_paths(definition);
    }
    let allow = (!export.is_empty()).then(|| quote!(#[allow(clippy::pub_use)]));
    let vis = unlinted(vis);
    // A glob import gives way to any macro of this name that the user imports.
    quote! {
        #[doc(hidden)]
        mod #module {
            #[doc(hidden)] #export
            macro_rules! #unique { ([$($resume:tt)*] $($request:tt)*) => { $($resume)*! { $($request)* #definition } } }
            #[doc(hidden)] #allow #reach use #unique as #name;
        }
        #[doc(hidden)] #allow #vis use #module::*;
    }
}

/// `crate::` becomes `$crate::`, so that it means the same in another crate.
fn anchor_crate_paths(tokens: TokenStream) -> TokenStream {
    let mut output = Vec::new();
    let mut trees = tokens.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match &tree {
            TokenTree::Group(group) => {
                let mut anchored =
                    Group::new(group.delimiter(), anchor_crate_paths(group.stream()));
                anchored.set_span(group.span());
                output.push(anchored.into());
            }
            TokenTree::Ident(word)
                if word == "crate"
                    && matches!(trees.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':') =>
            {
                output.extend([Punct::new('$', Spacing::Alone).into(), tree]);
            }
            _ => output.push(tree),
        }
    }
    output.into_iter().collect()
}
