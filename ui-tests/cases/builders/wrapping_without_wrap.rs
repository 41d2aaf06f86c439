use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: u32, name: &str) -> u8;
}

fn main() {
    MockStore::wrapping(MockStore::new());
}
