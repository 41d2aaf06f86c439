//! A return type that nests a mutable borrow of `self` inside `Option`.
use mockgen::*;

#[automock]
pub trait Lockers {
    fn open(&mut self, number: u8) -> Option<&mut Vec<u8>>;
}

#[test]
fn caller_can_write_through_it() {
    let mut lockers = MockLockers::new();
    lockers.expect_open().returning(|number| Some(Box::leak(Box::new(vec![number]))));
    let contents = lockers.open(4).unwrap();
    contents.push(5);
    assert_eq!(*contents, [4, 5]);
}
