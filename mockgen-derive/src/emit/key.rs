//! What the runtime needs in order to make a key for a marker. Either the marker is `'static`, or
//! it is determined by the mock's type and the method's type arguments. The compiler checks both
//! claims; see `erased/key.rs` in the runtime.

use super::site::Place;
use super::Site;
use crate::plan::{KeyArgument, Naming, Signature};
use crate::syntax::{mentions, param_argument, param_ident};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::GenericParam;

/// Whether the marker is `'static` as far as can be seen.
fn is_static(signature: &Signature) -> bool {
    let has_lifetime =
        signature.generics.outer.iter().any(|param| matches!(param, GenericParam::Lifetime(_)));
    !has_lifetime && signature.generics.borrowing_params.is_empty()
}

/// Whether it is `'static`, and a test names no type arguments for it. Its proof is then `Static`,
/// and its key is a constant.
pub fn is_plain(site: &Site<'_>, signature: &Signature) -> bool {
    is_static(signature) && signature.generics.own.is_empty() && site.family_arguments().is_empty()
}

fn constants(site: &Site<'_>, signature: &Signature) -> Vec<GenericParam> {
    site.marker_params(signature)
        .into_iter()
        .filter(|param| matches!(param, GenericParam::Const(_)))
        .collect()
}

/// The `'static` tag that stands for the method in its key. Each member of a family has its own.
pub fn tag_definition(site: &Site<'_>, signature: &Signature) -> Option<TokenStream> {
    let is_needed = !is_static(signature) || matches!(site.names.naming, Naming::Family { .. });
    let constants = constants(site, signature);
    is_needed.then(|| quote!(#[non_exhaustive] pub struct Tag<const __MEMBER: __mockgen::std::primitive::usize, #(#constants),*>;))
}

/// The type for `signature!`, and the impls that it needs.
pub fn proof(
    site: &Site<'_>,
    signature: &Signature,
    form: &TokenStream,
) -> (TokenStream, TokenStream) {
    let generics = &signature.generics;
    if is_static(signature) {
        let proof = if is_plain(site, signature) { quote!(Static) } else { quote!(StaticInstance) };
        return (quote!(__mockgen::#proof), TokenStream::new());
    }
    let member = match site.names.naming {
        Naming::Family { member, .. } => Literal::usize_unsuffixed(member),
        _ => Literal::usize_unsuffixed(0),
    };
    let (module, constants) = (site.module(), constants(site, signature));
    let constants = constants.iter().map(param_argument);
    let tag = quote!(#module::Tag<#member, #(#constants),*>);
    let all = list(generics.key.iter());
    let of_result = list(generics.key.iter().filter(|argument| argument.is_in_result));

    let (params, predicates) = (site.marker_params(signature), generics.predicates_of_impl());
    let absent = generics.key.iter().filter(|argument| !argument.is_in_result);
    let absent: Vec<_> = absent.map(|argument| argument.name.clone()).collect();
    let result_params = params.iter().filter(|param| !absent.contains(param_ident(param)));
    let result_predicates = predicates.iter().filter(|predicate| !mentions(predicate, &absent));
    let (attrs, owner, marker) = (&site.attrs, site.owner(), site.marker(signature, Place::Impl));
    // `Is` lets these public impls give types that are private.
    let impls = quote! {
        #(#attrs)* impl<#(#params,)* __Is> __mockgen::MethodOf<#owner, #all> for #tag
        where #(#predicates,)* #marker: __mockgen::Is<It = __Is> { type Method = __Is; }
        #(#attrs)* impl<#(#result_params,)* __Is> __mockgen::ResultOf<#owner, #of_result> for #tag
        where #(#result_predicates,)* #form: __mockgen::Is<It = __Is> { type Form = __Is; }
    };
    (quote!(__mockgen::Generic<#tag, #all, #of_result>), impls)
}

/// `(Bounded<T>, (Unbounded<U>, ()))`
fn list<'a>(arguments: impl DoubleEndedIterator<Item = &'a KeyArgument>) -> TokenStream {
    arguments.rfold(quote!(()), |rest, KeyArgument { name, may_borrow, .. }| {
        let kind = if *may_borrow { quote!(Unbounded) } else { quote!(Bounded) };
        quote!((__mockgen::#kind<#name>, #rest))
    })
}
