//! An impl by hand could give a method other arguments than its closures were checked against.
use mockgen::__private::*;

struct Marker;

impl mockgen::doubles::bounds::Method for Marker {
    type Arguments = fn(&str);
    type Views = fn(&str);
    type Link = Unlinked;
    type Form = Owned<fn(&())>;
    type Descriptors = (Plain<str>,);
    type Timing = Immediate;
    type Proof = Static;
}

fn main() {}
