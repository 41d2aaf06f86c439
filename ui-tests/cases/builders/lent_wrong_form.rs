use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self) -> &str;
}

fn main() {
    MockStore::new().expect_get().return_const("text");
}
