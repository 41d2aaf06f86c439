use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: u32) -> Result<Vec<Missing>, ()>;
}

fn main() {
    MockStore::new().expect_get().once();
}
