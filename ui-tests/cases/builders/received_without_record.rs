use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: u32) -> String;
}

fn main() {
    MockStore::new().received_get();
}
