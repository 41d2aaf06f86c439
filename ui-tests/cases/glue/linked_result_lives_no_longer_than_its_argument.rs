//! A result that borrows from the call cannot be taken for `'static`.
#![forbid(unsafe_code)]
use mockgen::__private::*;

struct Marker;

signature! {
    impl[][][] Marker;
    for[] (&str) (str);
    Linked<fn(()) -> fn(&str) -> &str>, Owned<fn(&()) -> &str>, (Plain<str>,), Immediate, Static;
    where
}

fn call(handle: &Handle<()>, text: &str) -> &'static str {
    let call =
        handle.call(handle.key::<Marker>(), 0, (text,), [], None, DefaultProbe::<&str, _>::DEFAULT);
    call.linked_reply((text,)).shortened(|_, value| value)
}

fn main() {}
