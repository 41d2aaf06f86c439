//! An impl by hand could keep the arguments that it is meant to pass on.
use mockgen::doubles::bounds::{Args, Calls, Repeated};

struct Thief;

impl Calls<Repeated, Thief, (&'static str,), ()> for Args<1> {
    type Stored = Thief;

    fn call(_: &mut Thief, _: (&'static str,)) {}
}

fn main() {}
