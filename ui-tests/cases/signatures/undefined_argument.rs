use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: Missing) -> String;
}

fn main() {
    MockStore::new().expect_get().return_const("a");
}
