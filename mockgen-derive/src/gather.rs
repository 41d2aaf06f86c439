//! Cheap ways to put lists and tokens together.

use proc_macro2::{TokenStream, TokenTree};

pub trait Attach {
    /// `extend` would take `more` apart, and pass each token back to the compiler.
    fn attach(&mut self, more: TokenStream);
}

impl Attach for TokenStream {
    fn attach(&mut self, more: Self) {
        self.extend([more]);
    }
}

pub trait Gather: Iterator + Sized {
    /// `collect` as a plain loop. Each use of the real one is compiled as twenty to fifty
    /// functions, which every user's cold build would wait for.
    fn gather<C: Collection<Self::Item>>(self) -> C {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        C::of(items)
    }
}

impl<I: Iterator> Gather for I {}

pub trait Collection<T> {
    fn of(items: Vec<T>) -> Self;
}

impl<T> Collection<T> for Vec<T> {
    fn of(items: Self) -> Self {
        items
    }
}

impl Collection<TokenStream> for TokenStream {
    fn of(streams: Vec<Self>) -> Self {
        Self::from_iter(streams)
    }
}

impl Collection<TokenTree> for TokenStream {
    fn of(trees: Vec<TokenTree>) -> Self {
        Self::from_iter(trees)
    }
}

impl<T, P: Default> Collection<T> for syn::punctuated::Punctuated<T, P> {
    fn of(items: Vec<T>) -> Self {
        Self::from_iter(items)
    }
}
