use mockgen::*;

static LOOT: std::sync::Mutex<Vec<&'static str>> = std::sync::Mutex::new(Vec::new());

#[automock]
pub trait Store {
    fn get(&self, name: Option<&str>);
}

fn main() {
    let thief = predicate::function(|name: &Option<&'static str>| (LOOT.lock().unwrap().extend(*name), true).1);
    MockStore::new().expect_get().with(thief);
}
