//! An erased type parameter is not confused with an outer type of the same name.
#![forbid(unsafe_code)]
use mockgen::*;

pub struct Item(pub usize);

#[automock]
pub trait Feed {
    #[concretize]
    fn each<Item: std::fmt::Debug>(&self, first: Item, visit: impl Fn(Item));
}

fn main() {
    let mut feed = MockFeed::new();
    feed.expect_each().returning(|_, visit| visit(Item(8)));
    feed.each(Box::new(1u64), |item| assert_eq!(*item, 1));
}
