//! What the generated cases have in scope.

pub use async_trait::async_trait;
pub use mockgen::{automock, concretize, mockable};
pub use std::borrow::{Borrow, Cow};
pub use std::error::Error;
pub use std::fmt::{Debug, Display};
pub use std::future::{ready, Future};
pub use std::ops::Deref;
pub use std::path::{Path, PathBuf};
pub use std::pin::Pin;
pub use std::sync::Arc;

use std::fmt::{self, Formatter};
use std::task::{Context, Poll, Waker};

pub type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// A trait that mockgen knows nothing about.
pub trait Carrier {
    fn text(&self) -> String;
}

impl Carrier for str {
    fn text(&self) -> String {
        self.to_owned()
    }
}

impl Carrier for String {
    fn text(&self) -> String {
        self.clone()
    }
}

impl Carrier for Path {
    fn text(&self) -> String {
        self.display().to_string()
    }
}

/// Reads a `dyn` behind any number of boxes and references, which have a `borrow` and an
/// `as_ref` of their own.
pub trait ThroughPointers {
    fn referred_text(&self) -> String;
}

macro_rules! through_pointers {
    ($($bound:path, $read:path;)*) => {$(
        through_pointers!(@impl $read, dyn $bound + '_);
        through_pointers!(@impl $read, dyn $bound + Send + '_);
        through_pointers!(@impl $read, dyn $bound + Send + Sync + '_);
    )*};
    (@impl $read:path, $object:ty) => {
        impl ThroughPointers for $object {
            fn referred_text(&self) -> String {
                $read(self).text()
            }
        }
    };
}
through_pointers! {
    AsRef<str>, AsRef::<str>::as_ref;
    AsRef<Path>, AsRef::<Path>::as_ref;
    Borrow<str>, Borrow::<str>::borrow;
}

pub fn mutable_text(value: &mut (impl AsMut<str> + ?Sized)) -> String {
    value.as_mut().text()
}

#[derive(Clone, Copy)]
pub struct View<'a>(pub &'a str);

impl Carrier for View<'_> {
    fn text(&self) -> String {
        self.0.to_owned()
    }
}

impl AsRef<str> for View<'_> {
    fn as_ref(&self) -> &str {
        self.0
    }
}

impl Borrow<str> for View<'_> {
    fn borrow(&self) -> &str {
        self.0
    }
}

impl From<View<'_>> for String {
    fn from(view: View<'_>) -> Self {
        view.text()
    }
}

impl Display for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Debug for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Error for View<'_> {}

pub fn head(text: &str) -> &str {
    &text[..text.len() / 2]
}

pub fn tail(text: &str) -> &str {
    &text[text.len() / 2..]
}

pub fn join(texts: &[String]) -> String {
    texts.concat()
}

pub fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

pub fn giving(text: &str) -> impl Fn() -> String + '_ {
    move || text.to_owned()
}

pub fn appending(text: &str) -> impl Fn(&str) -> String + '_ {
    move |start| format!("{start}{text}")
}

pub fn deferring<'a>(text: &'a str) -> impl Fn() -> BoxFuture<'a, String> + 'a {
    move || Box::pin(later(text))
}

pub async fn later(text: &str) -> String {
    pause().await;
    text.to_owned()
}

/// Is pending once, so that whatever awaits it must keep its state.
pub async fn pause() {
    let mut has_paused = false;
    let poll = |_: &mut Context<'_>| match std::mem::replace(&mut has_paused, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    };
    std::future::poll_fn(poll).await;
}

/// Gives up on a future that stays pending, since nothing here would wake it.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(future);
    for _ in 0..100 {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
    panic!("the future does not finish");
}
