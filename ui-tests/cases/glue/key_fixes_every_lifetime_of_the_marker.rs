//! A lifetime that neither the mock nor a type argument has would give two markers one key.
#![forbid(unsafe_code)]
use mockgen::__private::*;

struct Marker<'a>(&'a ());
struct Tag;

impl<'a, Same> MethodOf<(), ()> for Tag
where
    Marker<'a>: Is<It = Same>,
{
    type Method = Same;
}

fn main() {}
