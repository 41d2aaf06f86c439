use mockgen::*;

pub trait Keyed {
    type Key<T>;
}

pub trait Named {}

#[automock]
pub trait Store: Keyed + Named {
    fn get(&self) -> Self::Key<u8>;
}

impl Keyed for MockStore {
    type Key<T> = T;
}

impl Named for MockStore {}

fn main() {
    MockStore::new().expect_get().once();
}
