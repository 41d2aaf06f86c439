//! Mocks of different types cannot swap handles.
#![forbid(unsafe_code)]
use mockgen::*;

#[automock]
pub trait A {
    fn get(&self) -> usize;
}
#[automock]
pub trait B {
    fn get(&self) -> Box<u64>;
}
fn main() {
    let (mut a, mut b) = (MockA::new(), MockB::new());
    a.expect_get().return_const(8usize);
    std::mem::swap(&mut a.__mockgen, &mut b.__mockgen);
    assert_eq!(*b.get(), 0);
}
