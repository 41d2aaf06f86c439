use mockgen::*;

#[automock(record)]
pub trait Store {
    fn get(&self, id: u32) -> String;
}

fn main() {
    #![deny(unused_must_use)]
    MockStore::new().received_get();
}
