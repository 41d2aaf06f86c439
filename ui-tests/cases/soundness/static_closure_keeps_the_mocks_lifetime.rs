use mockgen::*;

static LOOT: std::sync::Mutex<Vec<&'static str>> = std::sync::Mutex::new(Vec::new());

#[automock]
pub trait Store<'a> {
    fn open(name: &'a str);
}

fn main() {
    MockStore::<'static>::open_context().expect().returning(|name| LOOT.lock().unwrap().push(name));
}
