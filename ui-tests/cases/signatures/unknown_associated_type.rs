use mockgen::*;

pub trait Keyed {
    type Key;
}

pub trait Named {}

#[automock]
pub trait Store: Keyed + Named {
    fn get(&self) -> Self::Key;
}

impl Keyed for MockStore {
    type Key = u8;
}

impl Named for MockStore {}

fn main() {
    MockStore::new().expect_get().once();
}
