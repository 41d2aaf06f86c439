// The result type of `keep` implies that `item` is `'static`, so it may answer only for such a `T`.

static KEPT: std::sync::Mutex<&'static str> = std::sync::Mutex::new("");

#[mockgen::automock]
pub trait Store<T> {
    fn put(&self, item: T) -> Option<&T>;
}

fn keep(item: &str) -> Option<&'static &str> {
    *KEPT.lock().unwrap() = item;
    None
}

fn main() {
    let text = String::from("hello");
    let mut store = MockStore::<&str>::new();
    store.expect_put().returning(keep);
    store.put(&text);
}
