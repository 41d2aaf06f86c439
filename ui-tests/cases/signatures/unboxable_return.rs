use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self) -> impl Clone + std::fmt::Display;
}

fn main() {
    MockStore::new().expect_get().returning(|| 1);
}
