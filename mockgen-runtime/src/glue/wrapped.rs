//! The real object behind a spy.

use super::handle::{Handle, Untyped};
use super::reply::KeepsLoans;
use crate::engine::{Forwarded, Wrapped};
use crate::erased::Portable;
use crate::info::MockInfo;
use crate::loans::Access;
use std::any::Any;

/// A mock with the `wrap` option.
pub trait Wraps {
    /// A trait object with the methods that can be forwarded.
    type Object: ?Sized;
}

/// `None` once a method that takes `self` has consumed the object.
type Held<O> = Option<Box<<O as Wraps>::Object>>;

/// Holds the function that downcasts the wrapped object. A downcast needs `'static`. Only
/// `wrapping` asks that of the mock's parameters, so the function is made there.
pub struct Real<O: Wraps>(Option<Downcast<O>>);

type Downcast<O> = for<'a> fn(Access<'a, dyn Any>) -> Access<'a, Held<O>>;

const CHECKED: &str = "the engine forwards a call only to an object that is there";

impl<O: Wraps> Real<O> {
    pub const NONE: Self = Self(None);

    /// Calls may overlap.
    pub fn shareable(info: &'static MockInfo, object: Box<O::Object>) -> (Handle<O>, Self)
    where
        O::Object: Send + Sync + 'static,
    {
        Self::around(info, Wrapped::new(Portable::shareable(Box::new(Some(object)))))
    }

    /// Calls from different threads take turns.
    pub fn sendable(info: &'static MockInfo, object: Box<O::Object>) -> (Handle<O>, Self)
    where
        O::Object: Send + 'static,
    {
        Self::around(info, Wrapped::new(Portable::sendable(Box::new(Some(object)))))
    }

    fn around(info: &'static MockInfo, wrapped: Wrapped) -> (Handle<O>, Self)
    where
        O::Object: 'static,
    {
        (Handle::around(info, wrapped), Self(Some(|object| object.downcast())))
    }

    fn typed(self, object: Access<'_, dyn Any>) -> Access<'_, Held<O>> {
        self.0.expect(CHECKED)(object)
    }

    pub fn get(self, call: &mut Forwarded) -> &O::Object {
        self.typed(call.borrow.access().expect(CHECKED)).shared().as_deref().expect(CHECKED)
    }

    pub fn get_mut(self, call: &mut Forwarded) -> &mut O::Object {
        self.typed(call.borrow.access().expect(CHECKED)).exclusive().as_deref_mut().expect(CHECKED)
    }

    pub fn take(self, call: &mut Forwarded) -> Box<O::Object> {
        self.typed(call.borrow.access().expect(CHECKED)).exclusive().take().expect(CHECKED)
    }

    /// Keeps the object borrowed for as long as the handle is.
    pub fn lend<'a>(self, call: &mut Forwarded, handle: &'a Untyped) -> &'a O::Object {
        self.typed(handle.keep(call.borrow.pass_on())).shared().as_deref().expect(CHECKED)
    }

    pub fn lend_mut<'a>(self, call: &mut Forwarded, handle: &'a mut Untyped) -> &'a mut O::Object {
        let object = self.typed(handle.keep(call.borrow.pass_on()));
        object.exclusive().as_deref_mut().expect(CHECKED)
    }
}

impl<O: Wraps> Clone for Real<O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<O: Wraps> Copy for Real<O> {}
