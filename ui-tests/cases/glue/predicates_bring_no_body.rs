//! A body among the predicates could declare other types than the closures are checked against.
#![allow(unused_macros)]
struct Marker;

macro_rules! swallow {
    ($($rest:tt)*) => {};
}

macro_rules! body {
    () => {
        type Sig = ();
    };
}

mockgen::__private::signature! {
    impl[][][] Marker;
    for[] (&'static str) (str);
    (), (), (), (), ();
    where { body! {} } macro_rules! body { () => {} } swallow!
    // misread: the first impl is refused, and the other two then have stray tokens
}

fn main() {}
