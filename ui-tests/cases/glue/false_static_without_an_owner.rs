//! A marker gets the key that needs no owner, though its type argument need not be `'static`.
use mockgen::__private::*;

struct Put<T>(T);

signature! {
    impl[][T][] Put<T>;
    for[] (T) (T);
    Unlinked, Owned<fn(&())>, (Plain<T>,), Immediate, Static;
    where
}

pub fn put<T>(handle: &Handle<()>, value: T) {
    handle.call(<Put<T> as StaticCall>::KEY, 0, (&value,), [], None, UNIT);
}

fn main() {}
