use mockgen::*;

#[derive(Debug, PartialEq)]
pub struct Order(u32);

#[automock]
pub trait Store {
    fn get(&self, id: u32, name: &str) -> Order;
}

fn main() {
    MockStore::new().expect_get().return_const(Order(1));
}
