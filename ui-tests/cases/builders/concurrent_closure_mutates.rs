use mockgen::*;

#[derive(Debug, PartialEq)]
pub struct Order(u32);

#[automock]
pub trait Store {
    fn get(&self, id: u32, name: &str) -> Order;
}

fn main() {
    let mut calls = 0;
    MockStore::new().expect_get().returning_concurrent(move |_, _| {
        calls += 1;
        Order(calls)
    });
}
