//! An unmet count fails a verified test even if a worker drops the mock just as the body ends.

use mockgen::{automock, predicate::eq, verified};

#[allow(dead_code, reason = "the test is wrong because it never calls this")]
#[automock]
pub trait Store {
    fn save(&self, key: u32);
}

#[verified]
fn wrong_test() {
    let mut store = MockStore::new();
    store.expect_save().with(eq(1)).once();
    let (done, is_done) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let _never_saved_to = store;
        done.send(()).unwrap();
    });
    is_done.recv().unwrap();
}

#[test]
fn it_never_passes() {
    let passes = (0..2000).filter(|_| std::panic::catch_unwind(wrong_test).is_ok()).count();
    assert_eq!(passes, 0);
}
