use mockgen::*;

#[automock]
pub trait Store {
    fn put(&self, bytes: &[u8]);
}

fn main() {
    MockStore::new().expect_put().with(matching!([1, ..]));
}
