//! A mock in a cycle of glob imports raises no warning.

#![allow(unknown_lints)]
#![deny(ambiguous_import_visibilities)]

pub mod kitchen {
    #[allow(unused_imports)]
    use super::*;

    #[mockgen::automock]
    pub trait Kettle {
        fn litres(&self) -> u8;
    }
}

pub use kitchen::*;

#[test]
fn the_mock_is_reexported() {
    let mut kettle = MockKettle::new();
    kettle.expect_litres().return_const(2);
    assert_eq!(kettle.litres(), 2);
}
