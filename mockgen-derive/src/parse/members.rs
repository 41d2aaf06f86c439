//! What is between the braces of a trait or an `impl` block, read leniently.

use crate::model::Method;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, TraitItemConst, TraitItemType, Visibility};

pub enum Member {
    /// With its body, if it has one.
    Function(Box<Method>, Option<Group>),
    Type(TraitItemType),
    Const(Visibility, TraitItemConst),
    /// A macro call, or something half typed.
    Unreadable(syn::Error, TokenStream),
}

pub fn parse_members(contents: TokenStream) -> Vec<Member> {
    let members = |input: ParseStream<'_>| {
        input.call(Attribute::parse_inner)?;
        let mut members = Vec::new();
        while !input.is_empty() {
            let attempt = input.fork();
            match member(&attempt) {
                Ok(member) => {
                    input.advance_to(&attempt);
                    members.push(member);
                }
                Err(error) => {
                    members.push(Member::Unreadable(error, take_member(input)?));
                }
            }
        }
        Ok(members)
    };
    members
        .parse2(contents)
        .unwrap_or_else(|error| vec![Member::Unreadable(error, TokenStream::new())])
}

pub fn is_function(item: TokenStream) -> bool {
    matches!(parse_members(item)[..], [Member::Function(..)])
}

fn member(input: ParseStream<'_>) -> syn::Result<Member> {
    let mut attrs = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
    if input.peek(Token![type]) {
        let mut item: TraitItemType = input.parse()?;
        item.attrs = attrs;
        return Ok(Member::Type(item));
    }
    if input.peek(Token![const]) && input.peek3(Token![:]) {
        let mut item: TraitItemConst = input.parse()?;
        item.attrs = attrs;
        return Ok(Member::Const(vis, item));
    }
    if input.peek(syn::Ident) {
        return Err(input.error("expected a method, an associated type or an associated const; a macro's output cannot be seen from here"));
    }
    attrs.retain(|attr| matches!(attr.style, syn::AttrStyle::Outer));
    let sig: syn::Signature = input.parse()?;
    let body =
        if input.parse::<Option<Token![;]>>()?.is_some() { None } else { Some(body(input, &sig)?) };
    Ok(Member::Function(Box::new(Method::required(attrs, vis, sig)), body))
}

/// A body is only ever copied, so it is not parsed.
fn body(input: ParseStream<'_>, sig: &syn::Signature) -> syn::Result<Group> {
    match input.parse() {
        Ok(TokenTree::Group(group))
            if matches!(group.delimiter(), Delimiter::Brace | Delimiter::None) =>
        {
            Ok(group)
        }
        _ => Err(syn::Error::new_spanned(sig, "expected `;` after this signature")),
    }
}

/// The tokens up to and including the next `;` or block.
pub fn take_member(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() {
        let tree: TokenTree = input.parse()?;
        let is_end = match &tree {
            TokenTree::Punct(punct) => punct.as_char() == ';',
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            _ => false,
        };
        tokens.extend([tree]);
        if is_end {
            break;
        }
    }
    Ok(tokens)
}
