//! Tests in mockall's style. Each file is built twice, once on each framework, so that what they
//! say about mockall is checked too.

// The mocked items stand in for production code that these tests never call.
#![allow(dead_code, clippy::duplicate_mod, clippy::multiple_bound_locations)]

macro_rules! on_both {
    ($($framework:ident),*) => {$(
        #[path = "."]
        mod $framework {
            pub use ::$framework as framework;

            mod attributes;
            mod builders;
            mod first_lines;
            mod generics;
            mod impl_blocks;
            mod mock_macro;
            mod modules;
            mod references;
            mod statics;
            mod traits;
        }
    )*};
}
on_both!(mockgen, mockall);

mod differences;
mod differential;
mod double;
