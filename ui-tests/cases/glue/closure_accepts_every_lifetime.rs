//! A closure for `'static` alone could keep an argument that is declared with any lifetime.
#![forbid(unsafe_code)]
use mockgen::__private::*;

struct Marker;

signature! {
    impl[][][] Marker;
    for[] (&str) (str);
    Unlinked, Owned<fn(&()) -> ()>, (Plain<str>,), Immediate, Static;
    where
}

fn arrange(handle: &mut Handle<()>, keep: fn(&'static str)) {
    handle.expect::<Marker, Args<1>>(0).returning(keep);
}

fn main() {}
