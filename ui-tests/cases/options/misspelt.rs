use mockgen::*;

#[automock(recrod)]
pub trait Store {
    fn get(&self, id: u32) -> String;
}

fn main() {
    MockStore::new().expect_get().return_const("a");
}
