//! The traits that `extends` knows without an `#[automock]` on them.

use crate::model::{Definition, StockTrait};
use crate::syntax::{last_name, mentions_word};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Path;

pub enum Known {
    /// Every mock implements it anyway.
    Given,
    Debug,
    Stock(&'static [StockTrait]),
    /// Its required methods, which get expectations.
    Mocked(Definition),
    Impossible(&'static str),
}

pub fn known_trait(path: &Path) -> Option<Known> {
    std_trait(path).or_else(|| async_ecosystem_trait(path))
}

fn mocked(items: TokenStream) -> Known {
    Known::Mocked(Definition {
        options: TokenStream::new(),
        item: quote!(trait Known<T> { #items }),
    })
}

fn std_trait(path: &Path) -> Option<Known> {
    use StockTrait as S;
    let first = path.segments.first()?.ident.to_string();
    let std_modules =
        ["std", "core", "fmt", "io", "cmp", "hash", "ops", "error", "iter", "future", "convert"];
    if path.segments.len() > 1 && !std_modules.contains(&first.as_str()) {
        return None;
    }
    let std = quote!(__mockgen::std);
    let io = quote!(#std::io::Result);
    Some(match last_name(path).as_str() {
        "Send" | "Sync" | "Sized" | "Unpin" | "Default" | "Any" | "UnwindSafe" | "RefUnwindSafe" => Known::Given,
        "Debug" => Known::Debug,
        "Clone" => Known::Stock(&[S::Clone]),
        "Display" => Known::Stock(&[S::Display]),
        "Error" => Known::Stock(&[S::Display, S::Error]),
        "Hash" => Known::Stock(&[S::Hash]),
        "PartialEq" => Known::Stock(&[S::PartialEq]),
        "Eq" => Known::Stock(&[S::PartialEq, S::Eq]),
        "PartialOrd" => Known::Stock(&[S::PartialEq, S::PartialOrd]),
        "Ord" => Known::Stock(&[S::PartialEq, S::Eq, S::PartialOrd, S::Ord]),
        "Copy" => Known::Impossible("a mock owns its expectations, so it cannot be `Copy`; use `Clone`, or pass `&mock` around"),
        "Iterator" => mocked(quote!(type Item; fn next(&mut self) -> __mockgen::Option<Self::Item>;)),
        "Future" => mocked(quote! {
            type Output;
            fn poll(self: __mockgen::Pin<&mut Self>, cx: &mut #std::task::Context<'_>) -> #std::task::Poll<Self::Output>;
        }),
        "Deref" => mocked(quote!(type Target; fn deref(&self) -> &Self::Target;)),
        "DerefMut" => mocked(quote!(fn deref_mut(&mut self) -> &mut Self::Target;)),
        "AsRef" => mocked(quote!(fn as_ref(&self) -> &T;)),
        "AsMut" => mocked(quote!(fn as_mut(&mut self) -> &mut T;)),
        "Read" => mocked(quote!(fn read(&mut self, buf: &mut [u8]) -> #io<usize>;)),
        "BufRead" => mocked(quote!(fn fill_buf(&mut self) -> #io<&[u8]>; fn consume(&mut self, amount: usize);)),
        "Seek" => mocked(quote!(fn seek(&mut self, position: #std::io::SeekFrom) -> #io<u64>;)),
        "Write" if mentions_word(path, "fmt") => mocked(quote!(fn write_str(&mut self, text: &str) -> #std::fmt::Result;)),
        "Write" => mocked(quote!(fn write(&mut self, buf: &[u8]) -> #io<usize>; fn flush(&mut self) -> #io<()>;)),
        _ => return None,
    })
}

/// The module that `path` is in, if it names one.
pub fn parent(path: &Path) -> Option<Path> {
    let segments =
        path.segments.iter().take(path.segments.len().saturating_sub(1)).cloned().collect();
    Some(Path { leading_colon: path.leading_colon, segments })
        .filter(|parent| !parent.segments.is_empty())
}

/// The traits of futures, tokio and tower. They are recognised only by a path that starts with
/// their crate, which shows that the user depends on it.
fn async_ecosystem_trait(path: &Path) -> Option<Known> {
    let (module, first) = (parent(path)?, path.segments.first()?.ident.to_string());
    let family = match first.as_str() {
        "tokio" => Family::Tokio,
        "tower" | "tower_service" => Family::Tower,
        "futures" | "futures_core" | "futures_io" | "futures_lite" | "futures_sink"
        | "futures_util" | "tokio_stream" => Family::Futures,
        _ => return None,
    };
    let std = quote!(__mockgen::std);
    let (pinned, cx) =
        (quote!(self: __mockgen::Pin<&mut Self>), quote!(cx: &mut #std::task::Context<'_>));
    let (poll, io) = (quote!(#std::task::Poll), quote!(#std::io::Result));
    let readiness = quote!(#poll<#std::result::Result<(), Self::Error>>);
    let writing = quote! {
        fn poll_write(#pinned, #cx, buf: &[u8]) -> #poll<#io<usize>>;
        fn poll_flush(#pinned, #cx) -> #poll<#io<()>>;
    };
    Some(match (family, last_name(path).as_str()) {
        (Family::Futures, "Stream") => mocked(quote! {
            type Item;
            fn poll_next(#pinned, #cx) -> #poll<__mockgen::Option<Self::Item>>;
        }),
        (Family::Futures, "Sink") => mocked(quote! {
            type Error;
            fn poll_ready(#pinned, #cx) -> #readiness;
            fn start_send(#pinned, item: T) -> #std::result::Result<(), Self::Error>;
            fn poll_flush(#pinned, #cx) -> #readiness;
            fn poll_close(#pinned, #cx) -> #readiness;
        }),
        (Family::Tokio, "AsyncRead") => mocked(quote! {
            fn poll_read(#pinned, #cx, buf: &mut #module::ReadBuf<'_>) -> #poll<#io<()>>;
        }),
        (Family::Futures, "AsyncRead") => mocked(quote! {
            fn poll_read(#pinned, #cx, buf: &mut [u8]) -> #poll<#io<usize>>;
        }),
        (Family::Tokio, "AsyncWrite") => {
            mocked(quote!(#writing fn poll_shutdown(#pinned, #cx) -> #poll<#io<()>>;))
        }
        (Family::Futures, "AsyncWrite") => {
            mocked(quote!(#writing fn poll_close(#pinned, #cx) -> #poll<#io<()>>;))
        }
        (Family::Tokio | Family::Futures, "AsyncBufRead") => Known::Mocked(Definition {
            options: quote!(extends(#module::AsyncRead)),
            item: quote!(trait Known {
                fn poll_fill_buf(#pinned, #cx) -> #poll<#io<&[u8]>>;
                fn consume(#pinned, amount: usize);
            }),
        }),
        (Family::Tokio, "AsyncSeek") => mocked(quote! {
            fn start_seek(#pinned, position: #std::io::SeekFrom) -> #io<()>;
            fn poll_complete(#pinned, #cx) -> #poll<#io<u64>>;
        }),
        (Family::Futures, "AsyncSeek") => mocked(quote! {
            fn poll_seek(#pinned, #cx, position: #std::io::SeekFrom) -> #poll<#io<u64>>;
        }),
        (Family::Tower, "Service") => mocked(quote! {
            type Response;
            type Error;
            type Future = __mockgen::Pin<__mockgen::Box<
                dyn #std::future::Future<Output = #std::result::Result<Self::Response, Self::Error>> + __mockgen::Send
            >>;
            fn poll_ready(&mut self, #cx) -> #readiness;
            fn call(&mut self, request: T) -> Self::Future;
        }),
        _ => return None,
    })
}

/// The crates that share one set of traits, as `futures` and `futures_core` do.
enum Family {
    Futures,
    Tokio,
    Tower,
}
