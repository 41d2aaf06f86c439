use mockgen::*;

pub struct Store;

#[automock]
impl Store {
    pub fn get(&self) {}
    pub fn expect_get(&self) {}
}

fn main() {}
