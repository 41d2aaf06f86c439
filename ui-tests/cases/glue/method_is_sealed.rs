//! An impl by hand could give a method other arguments than its closures were checked against.
use mockgen::__private::*;

struct Marker;
struct NoForm;

// With these, coherence sees that the runtime's own impl does not apply.
trait Told<F> {}
impl Told<Sig<fn(&'static str), fn(&str), Unlinked, NoForm, (), Immediate, Static>> for Marker {}

signature! {
    impl[][][] Marker;
    for[] (&'static str) (str);
    Unlinked, NoForm, (), Immediate, Static;
    where Marker: Told<__F>
}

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
