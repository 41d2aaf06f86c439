use mockgen::*;

static LOOT: std::sync::Mutex<Vec<&'static str>> = std::sync::Mutex::new(Vec::new());

pub trait Sink<'a> {
    fn get(&self, name: &'a str);
}

mock! {
    pub Store {}
    impl<'a> Sink<'a> for Store {
        fn get(&self, name: &'a str);
    }
}

fn main() {
    MockStore::new().expect_get().returning(|name| LOOT.lock().unwrap().push(name));
}
