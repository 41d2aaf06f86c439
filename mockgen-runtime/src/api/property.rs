//! State behind a getter and a setter.

use crate::engine::Lock;
use crate::report::raise;
use predicates::reflection::PredicateReflection;
use predicates::Predicate;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// A value that a test and its mocks share. Clones refer to the same value.
///
/// `return_from` makes a method its getter and `store_in` its setter; any closure can use a clone.
pub struct Property<T>(Arc<Lock<T>>);

impl<T> UnwindSafe for Property<T> {}
impl<T> RefUnwindSafe for Property<T> {}

impl<T> Property<T> {
    /// A property that starts as `value`.
    pub fn new(value: T) -> Self {
        Self(Lock::new(value))
    }

    /// A copy of the value.
    #[must_use]
    #[track_caller]
    pub fn get(&self) -> T
    where
        T: Clone,
    {
        self.update(|value| value.clone())
    }

    /// Replaces the value.
    #[track_caller]
    pub fn set(&self, value: T) {
        self.update(|old| std::mem::replace(old, value));
    }

    /// Runs `change` on the value, with other threads kept out, and returns its result.
    ///
    /// # Panics
    /// If `change` uses this property again, directly or through a mock.
    #[track_caller]
    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        match self.0.take() {
            Ok(mut value) => change(&mut value),
            Err(_) => raise(String::from(
                "A Property was used while its own `update` was running\n  \
                 take the value out inside `update`, and use it after `update` has returned",
            )),
        }
    }
}

impl<T> Clone for Property<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: Default> Default for Property<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: fmt::Debug> fmt::Debug for Property<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.take() {
            Ok(value) => f.debug_tuple("Property").field(&*value).finish(),
            Err(_) => f.write_str("Property(<in use>)"),
        }
    }
}

/// Stores the argument that it is shown. Being a predicate, it is checked against every lifetime
/// that the argument can have, so no borrow gets into the property.
pub struct Setter<T>(pub(crate) Property<T>);

impl<View: ToOwned<Owned = T> + ?Sized, T> Predicate<View> for Setter<T> {
    fn eval(&self, argument: &View) -> bool {
        self.0.set(argument.to_owned());
        true
    }
}

impl<T> PredicateReflection for Setter<T> {}

impl<T> fmt::Display for Setter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("store_in")
    }
}
