//! `Bounded` skips the `type_name` test, so rustc must see that the type is `'static`.
#![forbid(unsafe_code)]
use mockgen::__private::*;

struct Marker<T>(T);
struct Tag;
type List<T> = (Bounded<T>, ());

signature! {
    impl[][T][] Marker<T>;
    for[] (T) (T);
    Unlinked, Owned<fn(&()) -> ()>, (Plain<T>,), Immediate, Generic<Tag, List<T>, List<T>>;
    where
}

impl<T> MethodOf<(), List<T>> for Tag {
    type Method = Marker<T>;
}

impl<T> ResultOf<(), List<T>> for Tag {
    type Form = Owned<fn(&())>;
}

fn arrange<'a>(handle: &mut Handle<()>, _: &'a str) {
    handle.expect::<Marker<&'a str>, Args<1>>(0);
}

fn main() {}
