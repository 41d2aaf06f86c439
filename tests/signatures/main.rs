//! Every kind of signature, mocked and called.

mod borrowed_arguments;
mod borrowed_returns;
mod closures;
mod generics;
mod impl_trait;
mod several_traits;
mod surroundings;
