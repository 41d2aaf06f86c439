//! A mock compiles where a lint is forbidden, which makes an `allow` of it or its group an error.

macro_rules! mocks_under_forbid {
    ($($lint:ident),*) => {$(
        mod $lint {
            #![forbid($lint)]

            #[mockgen::automock]
            trait Kettle {
                fn degrees(&self) -> u8;
            }

            #[test]
            fn the_mock_compiles_and_answers() {
                let mut kettle = MockKettle::new();
                kettle.expect_degrees().return_const(90);
                assert_eq!(kettle.degrees(), 90);
            }
        }
    )*};
}

mocks_under_forbid!(dead_code, unused_imports, unused_must_use, unused_mut, unused_variables);
