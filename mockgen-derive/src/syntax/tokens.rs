//! Making, searching and printing tokens.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Lifetime};

pub fn lifetime(name: &str) -> Lifetime {
    Lifetime::new(name, Span::call_site())
}

/// `name` as an identifier, raw if it is a keyword.
pub fn ident(name: &str) -> Ident {
    let plain = Ident::new(name, Span::call_site());
    let could_be_keyword =
        name.len() <= "continue".len() && name.bytes().all(|it| it.is_ascii_lowercase());
    if could_be_keyword && syn::parse2::<Ident>(plain.to_token_stream()).is_err() {
        return Ident::new_raw(name, plain.span());
    }
    plain
}

/// The name without `r#`, or the `$` of `$crate`, for building other names.
pub fn unraw(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").trim_start_matches('$').to_owned()
}

/// A span that errors and editors place at `span`, but that lints take for the macro's own.
pub fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// `name`, with its span [`generated_at`] where it was.
pub fn as_generated(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(generated_at(name.span()));
    name
}

/// Gives `name` the user's own `span`, so that an editor can go there and rename both together. If
/// a lint would then object to the name's case, it gets a generated span instead.
pub fn placed_at(mut name: Ident, span: Span) -> Ident {
    let text = unraw(&name);
    let is_snake = !text.contains(char::is_uppercase) && !text.trim_matches('_').contains("__");
    let is_camel = text.starts_with("Mock") && !text.contains('_');
    name.set_span(if is_snake || is_camel { span } else { generated_at(span) });
    name
}

/// [`as_generated`], for a lifetime.
pub fn generated_lifetime(name: &Lifetime) -> Lifetime {
    Lifetime { apostrophe: generated_at(name.apostrophe), ident: as_generated(&name.ident) }
}

/// A copy of the user's tokens that triggers no lints. The original has had those warnings already.
pub fn unlinted(tokens: impl ToTokens) -> TokenStream {
    let respan = |mut tree: TokenTree| {
        let span = generated_at(tree.span());
        match &tree {
            // What `$crate` means is in its span.
            TokenTree::Ident(word) if word == "$crate" => return tree,
            TokenTree::Group(group) => {
                tree = Group::new(group.delimiter(), unlinted(group.stream())).into();
            }
            _ => {}
        }
        tree.set_span(span);
        tree
    };
    tokens.into_token_stream().into_iter().map(respan).collect()
}

/// The tokens as text, for comparing them. To show them to a user, use [`readable`].
pub fn text(tokens: impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

/// A test that gets an identifier, and the tokens before and after it.
type IdentTest<'a> = dyn Fn(&Ident, Option<&TokenTree>, Option<&TokenTree>) -> bool + 'a;

fn any_ident(tokens: TokenStream, test: &IdentTest<'_>) -> bool {
    let trees: Vec<_> = tokens.into_iter().collect();
    trees.iter().enumerate().any(|(index, tree)| match tree {
        TokenTree::Group(group) => any_ident(group.stream(), test),
        TokenTree::Ident(ident) => {
            test(ident, index.checked_sub(1).map(|i| &trees[i]), trees.get(index + 1))
        }
        _ => false,
    })
}

fn is_punct(tree: Option<&TokenTree>, wanted: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// Whether any of `names` occurs in `tokens`, other than as a lifetime.
pub fn mentions(tokens: impl ToTokens, names: &[Ident]) -> bool {
    !names.is_empty()
        && any_ident(tokens.to_token_stream(), &|ident, before, _| {
            !is_punct(before, '\'') && names.contains(ident)
        })
}

pub fn mentions_word(tokens: impl ToTokens, word: &str) -> bool {
    any_ident(tokens.to_token_stream(), &|ident, _, _| ident == word)
}

/// As [`mentions_word`], but `'static` is not `static`.
pub fn mentions_keyword(tokens: impl ToTokens, word: &str) -> bool {
    any_ident(tokens.to_token_stream(), &|ident, before, _| {
        ident == word && !is_punct(before, '\'')
    })
}

/// Whether `tokens` has a name, other than a lifetime's, that `is_known` rejects.
pub fn has_unknown_name(tokens: impl ToTokens, is_known: impl Fn(&str) -> bool) -> bool {
    any_ident(tokens.to_token_stream(), &|ident, before, _| {
        !is_punct(before, '\'') && !is_known(&ident.to_string())
    })
}

/// Whether `tokens` may call a macro that is not one of `known`.
pub fn calls_unknown_macro(tokens: impl ToTokens, known: &[&str]) -> bool {
    // A `!` after one of these is a negation.
    const KEYWORDS: [&str; 6] = ["break", "if", "in", "match", "return", "while"];
    any_ident(tokens.to_token_stream(), &|ident, _, after| {
        let is_bang = matches!(after, Some(TokenTree::Punct(mark))
            if mark.as_char() == '!' && mark.spacing() == proc_macro2::Spacing::Alone);
        is_bang && !KEYWORDS.iter().chain(known).any(|name| ident == name)
    })
}

/// The name, if the pattern does nothing but bind one. A capitalised name is a unit struct.
pub fn plain_name(pattern: &syn::Pat) -> Option<&Ident> {
    let syn::Pat::Ident(plain) = pattern else { return None };
    let is_variable = !unraw(&plain.ident).starts_with(char::is_uppercase);
    (is_variable && plain.by_ref.is_none() && plain.subpat.is_none()).then_some(&plain.ident)
}

pub fn mentions_lifetime(tokens: impl ToTokens, lifetimes: &[Lifetime]) -> bool {
    !lifetimes.is_empty()
        && any_ident(tokens.to_token_stream(), &|ident, before, _| {
            is_punct(before, '\'') && lifetimes.iter().any(|lifetime| lifetime.ident == *ident)
        })
}

/// Whether `tokens` has `T::Name` or `<T as Trait>::Name` for one of `params`.
pub fn projects_from(tokens: impl ToTokens, params: &[Ident]) -> bool {
    any_ident(tokens.to_token_stream(), &|ident, _, after| {
        let is_path = matches!(after, Some(TokenTree::Punct(colon))
            if colon.as_char() == ':' && colon.spacing() == proc_macro2::Spacing::Joint);
        params.contains(ident)
            && (is_path || matches!(after, Some(TokenTree::Ident(word)) if word == "as"))
    })
}

/// A signature or a type, spaced as rustfmt would, and without the path to the runtime.
pub fn readable(tokens: impl ToTokens) -> String {
    let mut text = String::new();
    write_readable(tokens.to_token_stream(), &mut text);
    text.replace("__mockgen::", "")
}

fn write_readable(tokens: TokenStream, text: &mut String) {
    let separate = |text: &mut String| {
        if text.ends_with(|last: char| last.is_alphanumeric() || "_>)".contains(last)) {
            text.push(' ');
        }
    };
    for tree in tokens {
        match tree {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{ ", " }"),
                    Delimiter::None => ("", ""),
                };
                if open == "[" || text.ends_with("mut") {
                    separate(text);
                }
                text.push_str(open);
                write_readable(group.stream(), text);
                text.truncate(text.trim_end().len());
                text.push_str(close);
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                ':' if punct.spacing() == Spacing::Joint || text.ends_with(':') => text.push(':'),
                '>' if text.ends_with('-') => text.push_str("> "),
                '-' => text.push_str(" -"),
                mark @ (',' | ';' | ':') => text.extend([mark, ' ']),
                mark @ ('+' | '=') => text.extend([' ', mark, ' ']),
                mark @ ('&' | '\'') => {
                    separate(text);
                    text.push(mark);
                }
                mark => text.push(mark),
            },
            word => {
                separate(text);
                text.push_str(&word.to_string());
            }
        }
    }
}

/// Takes `#![allow(..)]` and other inner attributes out of a body. They must stay at the start of
/// the function's own block when the body is wrapped.
pub fn split_inner_attributes(body: Group) -> (Vec<Attribute>, Group) {
    let split = |input: ParseStream<'_>| Ok((Attribute::parse_inner(input)?, input.parse()?));
    match split.parse2(body.stream()) {
        Ok((attrs, rest)) if !attrs.is_empty() => {
            let mut without = Group::new(body.delimiter(), rest);
            without.set_span(body.span());
            (attrs, without)
        }
        _ => (Vec::new(), body),
    }
}
