//! A marker is said to be `'static`, though its type argument need not be.
use mockgen::__private::{signature, Handle, Immediate, Owned, Plain, Static, Unlinked, UNIT};

struct Put<T>(T);

signature! {
    impl[][T][] Put<T>;
    for[] (T) (T);
    Unlinked, Owned<fn(&())>, (Plain<T>,), Immediate, Static;
    where
}

pub fn put<T>(handle: &Handle<()>, value: T) {
    handle.call(handle.key::<Put<T>>(), 0, (&value,), [], None, UNIT);
}

fn main() {}
