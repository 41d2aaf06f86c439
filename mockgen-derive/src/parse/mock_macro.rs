//! `mock! { Name { methods } impl Trait for Name { methods } }`.

use super::impl_block::{self, add_members};
use super::members::{parse_members, take_member, Member};
use super::split_item;
use super::trait_item::mock_name;
use crate::errors::Errors;
use crate::model::{Kind, Mock, Part};
use crate::options::Options;
use crate::syntax::{as_path, attrs, last_name, mentions_word, param_argument, type_from};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{braced, Attribute, Generics, Item, Meta, Token};

pub fn parse(input: TokenStream, errors: &mut Errors) -> Option<Mock> {
    let parse_all = |input: ParseStream<'_>| {
        let mut mock = header(input, errors)?;
        while !input.is_empty() {
            add_impl(&mut mock, take_member(input)?, errors);
        }
        Ok(mock)
    };
    let parsed = parse_all.parse2(input);
    parsed.map_err(|error| errors.push(error)).ok()
}

fn header(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Mock> {
    const FORM: &str =
        "`mock!` starts with the name to mock and its own methods, as in `pub Store {}`";
    let all_attrs = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
    if input.peek(Token![struct]) || input.peek(Token![trait]) {
        let keyword: TokenTree = input.parse()?;
        errors.on(&keyword, format_args!("{FORM}; remove `{keyword}`"));
    }
    let original: Ident = input.parse().map_err(|error| syn::Error::new(error.span(), FORM))?;
    let mut generics: Generics = input.parse()?;
    generics.where_clause = input.parse()?;
    let mut contents = TokenStream::new();
    if input.peek(syn::token::Brace) {
        let inner;
        braced!(inner in input);
        contents = inner.parse()?;
    } else {
        errors.on(&original, format_args!("{FORM}; add `{{}}` after the name"));
        input.parse::<Option<Token![;]>>()?;
    }

    let is_option = |name: &str| matches!(name, "automock" | "mock" | "mockgen");
    let option_lists =
        attrs::filter(&all_attrs, &is_option).into_iter().filter_map(|attr| match attr.meta {
            Meta::List(list) => Some(list.tokens),
            _ => None,
        });
    let options = Options::parse(quote!(#(#option_lists),*), errors);
    let name = mock_name(&original, &options);
    let arguments = generics.params.iter().map(param_argument);
    let self_ty =
        if generics.params.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) };
    let mut part = Part::new(None, generics.clone(), type_from(self_ty));
    part.attrs = attrs::impl_attrs(&all_attrs);
    add_members(&mut part, signatures(contents, errors), errors);
    Ok(Mock {
        name,
        original,
        vis,
        attrs: attrs::filter(&all_attrs, &|name| {
            !is_option(name) && !matches!(name, "derive" | "async_trait")
        }),
        generics,
        kind: Kind::Macro,
        has_debug: attrs::filter(&all_attrs, &|name| name == "derive")
            .iter()
            .any(|attr| mentions_word(attr, "Debug")),
        parts: vec![part],
        stock_traits: Vec::new(),
        options,
    })
}

/// mockall ignores a body in a trait's block, so only one among the mock's own methods is an error.
fn signatures(contents: TokenStream, errors: &mut Errors) -> Vec<Member> {
    let members = parse_members(contents);
    for member in &members {
        if let Member::Function(_, Some(body)) = member {
            errors.on(body, "a body in `mock!` would never run; end the signature with `;`, and put real methods in an `impl` outside the macro");
        }
    }
    members
}

fn add_impl(mock: &mut Mock, item: TokenStream, errors: &mut Errors) {
    let original = &mock.original;
    let (Some(Item::Impl(head)), contents) = split_item(item.clone()) else {
        let start: TokenStream = item.into_iter().take(2).collect();
        return errors.on(
            start,
            format_args!(
                "expected `impl Trait for {original} {{ .. }}`; one `mock!` makes one mock"
            ),
        );
    };
    let Some(path) = as_path(&head.self_ty) else {
        return errors.on(
            &head.self_ty,
            format_args!("this `mock!` is for `{original}`; write `for {original}`"),
        );
    };
    if *original != last_name(path) {
        errors.on(path, format_args!("this `mock!` is for `{original}`; write `for {original}`"));
    }
    let mut part = impl_block::part(&head, &mock.name, path);
    part.attrs = attrs::filter(&head.attrs, &|name| {
        !matches!(name, "derive" | "must_use" | "make" | "auto_impl")
    });
    add_members(&mut part, parse_members(contents), errors);
    mock.parts.push(part);
}
