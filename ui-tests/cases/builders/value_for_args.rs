use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: u32) -> u8;
}

fn main() {
    MockStore::new().expect_get().when(1);
}
