//! Helper traits that give a name to a type which has none, such as `dyn Read + Write`.

use super::Site;
use crate::plan::{Combination, InheritedType};
use crate::syntax::{param_argument, predicates_of, without_default};
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(site: &Site<'_>) -> TokenStream {
    let combinations = match &site.planned.signature {
        Ok(signature) => &signature.combinations[..],
        Err(why) => why.placeholder.as_ref().map_or(&[][..], |it| &it.combinations),
    };
    let inherited_types = site.planned.inherited_types();
    let items = combinations
        .iter()
        .flat_map(combination)
        .chain(inherited_types.iter().flat_map(|it| finder(it, site)));
    let attrs = &site.attrs;
    items.map(|item| quote!(#(#attrs)* #item)).collect()
}

fn combination(Combination { name, traits }: &Combination) -> [TokenStream; 2] {
    [
        quote!(#[doc(hidden)] pub trait #name: #(#traits)+* {}),
        quote!(impl<__T: #(#traits)+*> #name for __T {}),
    ]
}

fn finder(inherited: &InheritedType, site: &Site<'_>) -> [TokenStream; 2] {
    let InheritedType { finder, name, own_trait, assumed } = inherited;
    let generics = &site.part.generics;
    let params: Vec<_> = generics.params.iter().cloned().map(without_default).collect();
    let (arguments, predicates) =
        (params.iter().map(param_argument), predicates_of(generics).collect::<Vec<_>>());
    [
        quote!(trait #finder<#(#params),*>: #own_trait where #(#predicates),* { type It: ?__mockgen::Sized; }),
        quote! {
            impl<#(#params,)* __Self: ?__mockgen::Sized + #own_trait #(+ #assumed)*> #finder<#(#arguments),*> for __Self
            where #(#predicates),* { type It = __Self::#name; }
        },
    ]
}
