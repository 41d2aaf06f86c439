//! An override that only captures takes a call from any thread.

use mockgen::automock;

#[automock]
pub trait Store {
    fn get(&self, key: u32) -> Option<u32>;
}

fn scenario(call: fn(MockStore) -> Option<u32>) {
    let mut store = MockStore::loose();
    store.expect_get().return_const(Some(1));
    let given_away = store.share();
    let keys = store.expect_get().overriding().once().capture(|key| *key);
    assert_eq!((call(given_away), keys.to_vec()), (None, vec![5]));
}

#[test]
fn on_this_thread() {
    scenario(|store| store.get(5));
}

#[test]
fn on_another_thread() {
    scenario(|store| std::thread::spawn(move || store.get(5)).join().unwrap());
}
