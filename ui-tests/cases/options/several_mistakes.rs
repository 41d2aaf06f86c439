use mockgen::*;

#[automock(
    recrod, // mistake
    name, // mistake
    type Key = u8; // mistake
)]
pub trait Store {
    const LIMIT: u8; // mistake
    fn get(&self, id: u32) -> String;
}

fn main() {
    MockStore::new().expect_get().return_const("a");
}
