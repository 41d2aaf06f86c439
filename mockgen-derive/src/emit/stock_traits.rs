//! The std supertraits that need no expectations. Two handles are equal if they are on one mock.

use super::mock_struct::{from_handle, impl_block, printing_name};
use crate::model::StockTrait;
use crate::plan::MockPlan;
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(plan: &MockPlan<'_>) -> Vec<TokenStream> {
    plan.mock.stock_traits.iter().map(|stock| one(plan, *stock)).collect()
}

fn one(plan: &MockPlan<'_>, stock: StockTrait) -> TokenStream {
    let mock = plan.mock;
    let std = quote!(__mockgen::std);
    let (own, other) = (quote!(&self.__mockgen.identity()), quote!(&__other.__mockgen.identity()));
    let (path, items) = match stock {
        StockTrait::Display => return printing_name(mock, &quote!(Display)),
        StockTrait::Clone => {
            let clone = from_handle(
                plan,
                &quote!(#std::clone::Clone::clone(&self.__mockgen)),
                &quote!(self.__real),
            );
            (quote!(clone::Clone), quote!(fn clone(&self) -> Self { #clone }))
        }
        StockTrait::Error => (quote!(error::Error), quote!()),
        StockTrait::Eq => (quote!(cmp::Eq), quote!()),
        StockTrait::PartialEq => (
            quote!(cmp::PartialEq),
            quote!(fn eq(&self, __other: &Self) -> #std::primitive::bool { #own == #other }),
        ),
        StockTrait::PartialOrd => (
            quote!(cmp::PartialOrd),
            quote! {
                fn partial_cmp(&self, __other: &Self) -> __mockgen::Option<#std::cmp::Ordering> { #std::cmp::PartialOrd::partial_cmp(#own, #other) }
            },
        ),
        StockTrait::Ord => (
            quote!(cmp::Ord),
            quote!(fn cmp(&self, __other: &Self) -> #std::cmp::Ordering { #std::cmp::Ord::cmp(#own, #other) }),
        ),
        StockTrait::Hash => (
            quote!(hash::Hash),
            quote! {
                fn hash<__H: #std::hash::Hasher>(&self, __state: &mut __H) { #std::hash::Hash::hash(#own, __state) }
            },
        ),
    };
    impl_block(mock, &quote!(#std::#path for), &items)
}
