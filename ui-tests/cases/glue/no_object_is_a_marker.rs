//! A trait object has its supertraits without an impl, so it could claim any signature.
#![forbid(unsafe_code)]
use mockgen::__private::*;

trait Claims: Takes<ByValue, fn(&'static str), ()> {}

fn marker(_: &dyn Claims) {}

fn main() {}
