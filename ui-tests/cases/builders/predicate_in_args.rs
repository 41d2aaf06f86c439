use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: u32);
}

fn main() {
    MockStore::new().expect_get().when(args!(predicate::eq(1)));
}
