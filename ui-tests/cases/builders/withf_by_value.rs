use mockgen::*;

#[derive(Debug, PartialEq)]
pub struct Order(u32);

#[automock]
pub trait Store {
    fn get(&self, id: u32, name: &str) -> Order;
}

fn main() {
    MockStore::new().expect_get().withf(|id: u32, _| id == 1);
}
