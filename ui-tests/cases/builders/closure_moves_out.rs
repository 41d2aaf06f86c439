use mockgen::*;

#[derive(Debug, PartialEq)]
pub struct Order(u32);

#[automock]
pub trait Store {
    fn get(&self, id: u32, name: &str) -> Order;
}

fn main() {
    let order = Order(1);
    MockStore::new().expect_get().returning(move |_, _| order);
}
