use mockgen::*;

mock! {
    pub Store {}
    impl Clone for MockStore {
        fn clone(&self) -> Self;
    }
}

fn main() {
    let _ = MockStore::new().clone();
}
