//! Predicates get the type that the descriptor claims, so it must be the view's.
#![forbid(unsafe_code)]
use mockgen::__private::*;

struct Marker;

signature! {
    impl[][][] Marker;
    for[] (&str) (str);
    Unlinked, Owned<fn(&()) -> ()>, (Plain<usize>,), Immediate, Static;
    where
}

fn arrange(handle: &mut Handle<()>) {
    handle.expect::<Marker, Args<1>>(0).with(mockgen::predicate::eq(0usize));
}

fn main() {}
