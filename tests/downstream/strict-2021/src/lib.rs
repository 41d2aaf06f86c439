//! One of everything that mockgen generates, in the least forgiving surroundings.

#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unexpected_cfgs, rust_2018_idioms, unreachable_pub)]
#![deny(
    single_use_lifetimes,
    trivial_casts,
    unused_lifetimes,
    unused_qualifications,
    unused_results
)]
#![deny(clippy::pedantic, clippy::nursery)]
#![cfg_attr(not(test), deny(clippy::restriction))]
#![allow(
    clippy::absolute_paths,
    clippy::allow_attributes,
    clippy::allow_attributes_without_reason,
    clippy::arbitrary_source_item_ordering,
    clippy::arithmetic_side_effects,
    clippy::blanket_clippy_restriction_lints,
    clippy::impl_trait_in_params,
    clippy::implicit_return,
    clippy::min_ident_chars,
    clippy::missing_docs_in_private_items,
    clippy::missing_inline_in_public_items,
    clippy::single_call_fn,
    clippy::single_char_lifetime_names,
    clippy::std_instead_of_alloc,
    clippy::std_instead_of_core,
    reason = "this file trips them without any mock"
)]

use ::mockgen::{automock, concretize, mock, mockable};
use ::std::{fmt::Display, string::String};

macro_rules! shadow {
    ($($name:ident)*) => {$(
        /// Not the one from std.
        #[non_exhaustive]
        pub struct $name;
    )*};
}
shadow!(Result Option Box Send Sync Sized Vec Default Some None Ok Err Fn FnOnce Iterator Clone Into);

/// A supertrait.
#[automock]
pub trait Base {
    /// Lends.
    fn name(&self) -> &str;
}

/// Every option.
#[automock(record, wrap, inject, extends(Base, Display, Clone, Hash, Ord))]
pub trait Service: Base {
    /// Takes and returns the namesakes.
    fn plain(&self, id: u32, option: &Option, boxed: Box) -> Result;
    /// Lends through `&mut`.
    fn slot(&mut self) -> ::std::option::Option<&mut String>;
    /// Has a body.
    fn provided(&self, id: u32) -> u32 {
        id + 1
    }
}

/// Every kind of signature.
#[automock(type Item = u8;)]
pub trait Shapes<T> {
    /// An associated type.
    type Item;

    /// Static.
    fn open(path: &str) -> Self;
    /// Generic.
    fn convert<U>(&self, value: T) -> U;
    /// Erased.
    fn erased(
        &self,
        f: impl ::std::ops::Fn(u8) -> u8,
        names: impl ::std::iter::IntoIterator<Item = impl ::std::convert::AsRef<str>>,
    );
    /// Concretized.
    #[concretize]
    fn show<D: Display>(&self, all: &[D], one: ::std::option::Option<D>);
    /// Invariant.
    fn items(&self) -> impl ::std::iter::Iterator<Item = &u8>;
    /// Borrows from an argument.
    fn head<'a>(&self, text: &'a str) -> &'a str;
    /// Chains.
    fn chain(&mut self) -> &mut Self;
    /// Cannot be mocked.
    fn awkward(&self) -> impl ::std::clone::Clone;
}

/// Async.
#[automock(wrap)]
#[allow(async_fn_in_trait)]
pub trait Remote {
    /// Native.
    async fn fetch(&self, key: &str) -> u8;
}

mock! {
    pub Socket {
        pub fn port(&self) -> u16;
        pub fn connect(port: u16) -> Self;
    }

    impl Display for Socket {
        fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result;
    }
}

/// A module.
#[automock]
pub mod clock {
    /// A function.
    #[must_use]
    pub const fn now() -> u64 {
        0
    }
}

/// A function that is mocked in place.
#[mockable]
#[must_use]
pub fn area((width, height): (u32, u32), _unit: &str) -> u32 {
    ::std::hint::black_box(width) * height
}

/// A type that is mocked in place.
#[derive(Debug)]
pub struct Lamp {
    label: String,
}

#[mockable]
impl Lamp {
    /// Lends.
    #[must_use]
    pub fn label(&self) -> &str {
        self.label.trim()
    }

    /// Converts its argument.
    pub fn rename(&mut self, label: impl ::std::convert::Into<String>) {
        self.label = label.into();
    }

    /// Generic and async.
    pub async fn wait<F: ::std::future::Future<Output = u8>>(self, until: F) -> u8 {
        until.await
    }

    /// Is left alone.
    #[must_use]
    pub const fn watts() -> u8 {
        40
    }
}

#[mockable]
impl Display for Lamp {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        f.write_str(&self.label)
    }
}

#[cfg(test)]
mod tests {
    use super::{area, area_context, mock_clock, Base, MockService, Service};

    #[::std::prelude::v1::test]
    fn a_function_is_mocked_in_place_here() {
        ::std::assert_eq!(area((2, 3), "m"), 6);
        let context = area_context();
        let _ = context.expect().return_const(1u32);
        ::std::assert_eq!(area((2, 3), "m"), 1);
    }

    #[::std::prelude::v1::test]
    fn the_mocks_work_here() {
        let (mut service, now) = (MockService::loose(), mock_clock::now_context());
        let _ = service.expect_provided().with(::mockgen::matching!(1..=2)).return_const(7u32);
        let _ = now.expect().return_const(3u64);
        ::std::assert_eq!(
            (service.provided(1), service.provided(3), service.name(), mock_clock::now()),
            (7, 4, "", 3)
        );
    }
}
