use mockgen::*;

#[automock(type Key = u8; type Value = u8;)]
pub trait Store {
    type Key: std::fmt::Display;
    fn get(&self, key: Self::Key) -> Option<Self::Key>;
}

fn main() {
    MockStore::new().expect_get().returning(|key| Some(key));
}
