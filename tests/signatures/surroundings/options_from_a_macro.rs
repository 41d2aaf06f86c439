//! An option that a `macro_rules!` passes on as a fragment is read like any other.

macro_rules! mocked { ($($option:meta),*) => { #[mockgen::automock($($option),*)] pub trait Bell { fn ring(&self); } } }
mocked!(name = FakeBell, extends(Clone));
#[test]
fn a_meta_fragment_is_an_option() {
    let mut bell = FakeBell::new();
    bell.expect_ring().once();
    bell.clone().ring();
}

macro_rules! mocked_with_parts {
    ($name:ty, $item:ty, $base:path, $flag:meta) => {
        #[mockgen::automock(name = $name, type Item = $item; extends($base), $flag)]
        pub trait Shelf {
            type Item;
            fn top(&self) -> Self::Item;
        }
    };
}
mocked_with_parts!(FakeShelf, Vec<u8>, Clone, record);

#[test]
fn a_type_or_a_path_is_an_options_value() {
    let shelf = FakeShelf::loose();
    assert!(shelf.clone().top().is_empty());
    shelf.received_top().once();
}
