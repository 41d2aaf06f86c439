use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self) -> std::sync::Arc<std::sync::Mutex<&str>>;
}

fn main() {
    MockStore::new().expect_get().return_const(std::sync::Arc::new(std::sync::Mutex::new("")));
}
