use mockgen::*;

static LOOT: std::sync::Mutex<Vec<&'static str>> = std::sync::Mutex::new(Vec::new());

#[automock]
pub trait Store {
    fn get(&self, name: Option<&str>);
}

fn main() {
    MockStore::new().expect_get().returning(|name| LOOT.lock().unwrap().extend(name));
}
