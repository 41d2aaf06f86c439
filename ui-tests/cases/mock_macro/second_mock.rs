use mockgen::*;

mock! {
    pub Store {}
    pub Other {}
}

fn main() {
    MockStore::new();
}
