use mockgen::*;

#[automock(returns(get = &str))]
pub trait Store {
    fn get(&self) -> impl AsRef<str> + 'static;
}

fn main() {
    MockStore::new().expect_get().return_const(String::new());
}
