//! A worker's call that still waits for a forgotten answer fails a verified test.

use mockgen::{args, automock, verified};
use std::time::Duration;

#[automock]
pub trait Store {
    fn save(&self, key: u32) -> Result<(), String>;
}

#[verified]
fn wrong_test() {
    let mut store = MockStore::new();
    let given_away = store.share();
    store.expect_save().when(args!(1)); // The answer is forgotten.
    std::thread::spawn(move || given_away.save(1));
    std::thread::sleep(Duration::from_millis(100));
}

#[test]
fn it_never_passes() {
    let passes = (0..10).filter(|_| std::panic::catch_unwind(wrong_test).is_ok()).count();
    assert_eq!(passes, 0, "the wrong test passed {passes} times in 10");
}
