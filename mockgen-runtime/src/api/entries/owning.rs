//! Getting a value ready to be kept in an entry.

use crate::types::Ownable;
use std::collections::VecDeque;
use std::marker::PhantomData;

/// A value on its way into an entry. A reference becomes an owned copy if it can, since an
/// expectation outlives the statement.
pub struct Own<V>(pub V);

#[allow(missing_docs)]
impl<V: ToOwned + ?Sized> Own<&V> {
    pub fn own(self) -> V::Owned {
        self.0.to_owned()
    }
}

#[allow(missing_docs)]
impl<V: ToOwned + ?Sized> Own<&mut V> {
    pub fn own(self) -> V::Owned {
        V::to_owned(self.0)
    }
}

impl<V> Own<V> {
    /// A closure that calls this captures the whole `Own`. That is not `Copy`, so it moves into the
    /// closure, even without `move`.
    pub fn get(&self) -> &V {
        &self.0
    }
}

#[allow(missing_docs)]
pub trait OwnAsItIs<V> {
    fn own(self) -> V;
}

impl<V> OwnAsItIs<V> for Own<V> {
    fn own(self) -> V {
        self.0
    }
}

/// Inside a pattern, gives a value such as `"text".into()` the type that the field has.
pub fn typed_like<Field: Ownable<Owner = V> + ?Sized, V>(_: &Field, _: &V) {}

/// Tells rustc the item type of an empty list, from the argument `A`. Comparing the two would not,
/// since a number can be compared with many types.
pub struct ItemsOf<A: ?Sized, V>(pub(super) PhantomData<(*const A, V)>);

/// A list of `T`s.
pub trait List<T> {}

impl<T> List<T> for [T] {}
impl<T, const N: usize> List<T> for [T; N] {}
impl<T> List<T> for Vec<T> {}
impl<T> List<T> for VecDeque<T> {}

macro_rules! lists {
    ($($List:ty),*) => {$(
        #[allow(missing_docs)]
        impl<T, V: List<T>> ItemsOf<$List, V> {
            pub fn infer(self) {}
        }
    )*};
}
lists!([T], Vec<T>, VecDeque<T>, Box<[T]>, std::sync::Arc<[T]>);

/// For any other argument, the comparison has to find the type.
#[allow(missing_docs)]
pub trait HasOtherItems: Sized {
    fn infer(self) {}
}

impl<A: ?Sized, V> HasOtherItems for ItemsOf<A, V> {}
