//! Every kind of signature, mocked and called.

// Many traits here have methods that only need to compile.
#![allow(dead_code)]

mod borrowed_arguments;
mod borrowed_returns;
mod closures;
mod generics;
mod impl_trait;
mod in_the_wild;
mod several_traits;
mod surroundings;
