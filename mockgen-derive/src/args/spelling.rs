//! Each entry as the user wrote it, for reports.
//!
//! The compiler prints a macro's whole input with its original spacing, but not a part of it. So the
//! parts are cut out of that text.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Expr, Token};

/// `source` ends with the entries.
pub fn of_entries(source: &str, entries: &Punctuated<Expr, Token![,]>) -> Vec<String> {
    let mut rest = source;
    let cut_off = |entry: &Expr| {
        let tokens = entry.to_token_stream().to_string();
        let before_comma = rest.trim_end().strip_suffix(',').unwrap_or(rest);
        let Some(start) = start_of_suffix(before_comma, &tokens) else {
            return on_one_line(&tokens);
        };
        rest = &before_comma[..start];
        on_one_line(&before_comma[start..])
    };
    let mut texts: Vec<_> = entries.iter().rev().map(cut_off).collect();
    texts.reverse();
    texts
}

/// Where `suffix` starts in `text`, if `text` ends with it apart from white space.
fn start_of_suffix(text: &str, suffix: &str) -> Option<usize> {
    let mut letters = text.char_indices().rev().filter(|(_, letter)| !letter.is_whitespace());
    let mut wanted = suffix.chars().rev().filter(|letter| !letter.is_whitespace());
    wanted.try_fold(text.len(), |_, wanted| {
        letters.next().filter(|(_, it)| *it == wanted).map(|(at, _)| at)
    })
}

fn on_one_line(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}
