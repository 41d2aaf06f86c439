use mockgen::*;

mock! {
    pub Store;
}

fn main() {
    MockStore::new();
}
