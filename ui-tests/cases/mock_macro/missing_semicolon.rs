use mockgen::*;

mock! {
    pub Store {
        fn get(&self);
        fn put(&self)
    }
}

fn main() {
    MockStore::new().expect_get().once();
}
