use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: u32) -> String;
    fn put(&self, id: );
}

fn main() {
    MockStore::new().expect_get().return_const("a");
}
