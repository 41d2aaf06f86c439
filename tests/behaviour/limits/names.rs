//! Names and lifetimes that the macro cannot settle by itself.

mod library {
    #[allow(unused_imports)]
    pub use rstest::*;
    // Without this line, the name would be ambiguous between the glob and the trait's hidden macro.
    pub use rstest::fixture;

    #[mockgen::automock]
    #[allow(non_camel_case_types)]
    pub trait fixture {
        fn loudness(&self) -> u8;
    }
}

#[library::fixture]
fn nine() -> u8 {
    9
}

#[test]
fn a_macro_that_is_imported_by_name_wins_over_the_traits_own() {
    use library::fixture as _;
    let mut mock = library::Mockfixture::new();
    mock.expect_loudness().return_const(nine());
    assert_eq!(mock.loudness(), 9);
}

macro_rules! native {
    ($($place:ident)*) => {$(
        mod $place {
            #[mockgen::automock(no_export)]
            #[allow(dead_code)]
            pub mod sys {
                extern "C" {
                    pub fn lamp_level() -> i32;
                }
            }
        }
    )*};
}
native!(first second);

#[test]
fn no_export_lets_two_modules_mock_one_extern_function() {
    let one = first::mock_sys::lamp_level_context();
    let two = second::mock_sys::lamp_level_context();
    one.expect().return_const(1);
    two.expect().return_const(2);
    // SAFETY: these are mocks, and call no foreign code.
    let levels = unsafe { (first::mock_sys::lamp_level(), second::mock_sys::lamp_level()) };
    assert_eq!(levels, (1, 2));
}

#[mockgen::automock]
trait Branch<'src> {
    fn leaf(&self, text: &'src str) -> usize;
}

#[mockgen::automock(type Next = MockBranch<'src>; invariant(MockBranch))]
trait Trunk<'src> {
    type Next: Branch<'src>;
    fn descend(self) -> Self::Next;
}

#[test]
fn a_mock_with_a_lifetime_is_returned_as_an_invariant_type() {
    let mut trunk = MockTrunk::new();
    trunk.expect_descend().returning(|| {
        let mut branch = MockBranch::new();
        branch.expect_leaf().returning(|text| text.len());
        branch
    });
    assert_eq!(trunk.descend().leaf("oak"), 3);
}
