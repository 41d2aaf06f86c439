use mockgen::*;

static LOOT: std::sync::Mutex<Vec<&'static str>> = std::sync::Mutex::new(Vec::new());

#[automock]
trait Store {
    async fn get<'a>(&self, name: &'a str) -> &'a std::sync::Mutex<Vec<&'a str>>;
}

fn main() {
    MockStore::new().expect_get().returning_async(|_| async { &LOOT });
}
