use mockgen::*;

#[derive(Debug, PartialEq)]
pub struct Order(u32);

#[automock]
pub trait Store {
    fn get(&self, id: u32, name: &str) -> Order;
}

fn main() {
    MockStore::new().expect_get().returning_async(|id, _| async move { Order(id) });
}
