use mockgen::*;

mock! {
    pub Store {
        fn get(&self);
        size: u8,
    }
}

fn main() {
    MockStore::new().expect_get().once();
}
