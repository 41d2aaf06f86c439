use mockgen::*;

#[automock(skip(get))]
pub trait Store {
    fn get(&self);
}

fn main() {
    MockStore::new().expect_get().once();
}
