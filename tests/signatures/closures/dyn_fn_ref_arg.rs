//! A callback passed as `&dyn Fn`.
use mockgen::*;

#[automock]
pub trait Shelf {
    fn count(&self, wanted: &dyn Fn(u32) -> bool) -> usize;
}

#[test]
fn applies_the_filter() {
    let mut shelf = MockShelf::new();
    shelf.expect_count().returning(|wanted| (1..=5).filter(|n| wanted(*n)).count());
    let floor = 3;
    assert_eq!(shelf.count(&|n| n > floor), 2);
}
