use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: u32, name: &str) -> u8;
}

fn main() {
    MockStore::new().expect_get().return_ok(1);
}
