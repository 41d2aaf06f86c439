use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, name: Option<&str>);
}

fn main() {
    MockStore::new().expect_get().capture(|name| *name);
}
