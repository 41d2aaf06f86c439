//! A loan ends when the borrow does, a lent value is dropped, and a loose default is made once.
use mockgen::*;
use std::panic::catch_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::Arc;
use std::thread;

static LIVE_CONFIGS: AtomicUsize = AtomicUsize::new(0);

pub struct Config(u8);

impl Default for Config {
    fn default() -> Self {
        LIVE_CONFIGS.fetch_add(1, SeqCst);
        Self(0)
    }
}

impl Drop for Config {
    fn drop(&mut self) {
        LIVE_CONFIGS.fetch_sub(1, SeqCst);
    }
}

#[automock]
pub trait App {
    fn config(&self) -> &Config;
    fn port(&self) -> &u16;
    fn token(&self) -> &Arc<u8>;
}

#[test]
fn a_loose_mock_does_not_keep_a_default_for_each_call() {
    let app = MockApp::loose();
    for _ in 0..10_000 {
        assert_eq!(app.config().0, 0);
    }
    let live = LIVE_CONFIGS.load(SeqCst);
    assert!(live < 100, "{live} defaults are alive");
}

#[test]
fn a_loose_mock_lends_the_same_default_each_time() {
    let app = MockApp::loose();
    assert!(std::ptr::eq(app.port(), app.port()));
}

#[test]
fn a_value_lent_on_a_worker_is_dropped_with_the_mock() {
    let (mut app, token) = (MockApp::new(), Arc::new(7));
    let lent = Arc::clone(&token);
    app.expect_token().returning(move || Arc::clone(&lent));
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(**app.token(), 7));
    });
    drop(app);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[automock(wrap)]
pub trait Transaction {
    fn id(&self) -> &str;
    fn commit(self) -> bool;
}

#[automock]
#[expect(dead_code, reason = "the test is that nobody calls it")]
pub trait Cursor {
    fn close(&self);
}

#[automock]
pub trait Database {
    fn cursor(&mut self) -> &mut MockCursor;
}

#[test]
fn a_mock_lent_on_a_worker_is_verified() {
    let outcome = catch_unwind(|| {
        let mut database = MockDatabase::new();
        database.expect_cursor().returning(|| {
            let mut cursor = MockCursor::new();
            cursor.expect_close().once().return_const(());
            cursor
        });
        thread::scope(|scope| {
            scope.spawn(|| {
                database.cursor();
            });
        });
    });
    assert!(outcome.is_err(), "`close` was never called, and the test passed");
}

struct RealTransaction(String);

impl Transaction for RealTransaction {
    fn id(&self) -> &str {
        &self.0
    }
    fn commit(self) -> bool {
        true
    }
}

#[test]
fn a_spy_can_be_consumed_after_it_lent_a_reference() {
    let spy = MockTransaction::wrapping(RealTransaction("a".into()));
    assert_eq!(spy.id(), "a");
    assert!(spy.commit());
}

#[automock(wrap)]
trait Slots {
    fn slot_mut(&mut self, at: usize) -> &mut u8;
    fn slot(&self, at: usize) -> &u8;
    fn total(&self) -> u8;
    fn finish(self) -> Vec<u8>;
}

impl Slots for Vec<u8> {
    fn slot_mut(&mut self, at: usize) -> &mut u8 {
        &mut self[at]
    }
    fn slot(&self, at: usize) -> &u8 {
        &self[at]
    }
    fn total(&self) -> u8 {
        self.iter().sum()
    }
    fn finish(self) -> Vec<u8> {
        self
    }
}

#[test]
fn a_spy_lends_a_reference_after_a_mutable_loan_has_ended() {
    let mut spy = MockSlots::wrapping(vec![0; 2]);
    *spy.slot_mut(1) = 9;
    assert_eq!(*spy.slot(1), 9);
}

#[test]
fn a_spy_returns_a_value_after_a_mutable_loan_has_ended() {
    let mut spy = MockSlots::wrapping(vec![0; 2]);
    *spy.slot_mut(1) = 9;
    assert_eq!(spy.total(), 9);
}

#[test]
fn a_spy_can_be_consumed_after_loans_of_both_kinds() {
    let mut spy = MockSlots::wrapping(vec![0; 2]);
    *spy.slot_mut(0) = 4;
    let first = *spy.slot(0);
    *spy.slot_mut(1) = first + 1;
    assert_eq!(spy.finish(), [4, 5]);
}
