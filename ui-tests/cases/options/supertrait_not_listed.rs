use mockgen::*;

#[automock]
pub trait Store: Clone {
    fn get(&self, id: u32) -> String;
}

fn main() {
    MockStore::new().expect_get().return_const("a");
}
