use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self) -> std::io::Result<u8>;
}

fn main() {
    MockStore::new().expect_get().return_ok(Ok::<u8, ()>(1));
}
