//! A result that rustc ties to one argument cannot be borrowed from another.
#![forbid(unsafe_code)]
#![allow(unknown_lints, mismatched_lifetime_syntaxes)]
use mockgen::*;
use std::borrow::Cow;

#[automock(type Key = &'a str;)]
pub trait Lookup<'a> {
    type Key;
    fn get(key: Self::Key, fallback: Cow<str>) -> &str;
}

fn main() {
    let context = MockLookup::get_context();
    context.expect().returning(|key, _| key);
    let found: &'static str = MockLookup::get(&String::from("short-lived text"), "none".into());
    let _reuse = String::from("XXXXXXXXXXXXXXXX");
    assert_eq!(found.as_bytes(), b"short-lived text");
}
