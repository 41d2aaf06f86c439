use mockgen::*;

#[automock]
pub trait Store {
    fn get(self: Box<&Self>, name: &str) -> &str;
}

fn main() {
    MockStore::new().expect_get().returning(|name| name);
}
