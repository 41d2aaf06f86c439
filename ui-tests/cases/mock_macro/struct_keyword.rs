use mockgen::*;

mock! {
    pub struct Store {
        fn get(&self);
    }
}

fn main() {
    MockStore::new().expect_get().once();
}
