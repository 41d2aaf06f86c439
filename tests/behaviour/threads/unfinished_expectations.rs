//! An expectation that is still being built neither takes nor fails another thread's call.
use mockgen::{predicate::eq, *};
use std::thread::{self, JoinHandle};
use std::time::Duration;

#[automock]
pub trait Log {
    fn write(&self, line: &str);
}

#[automock]
pub trait Config {
    fn text(&self) -> String;
}

/// A builder's argument that takes a while, so that other threads call before the chain ends.
fn after<T>(millis: u64, value: T) -> T {
    thread::sleep(Duration::from_millis(millis));
    value
}

fn write_ticks(log: MockLog) -> JoinHandle<()> {
    thread::spawn(move || {
        for _ in 0..100 {
            log.write("tick");
            thread::sleep(Duration::from_millis(1));
        }
    })
}

fn poll_until_new(config: MockConfig) -> JoinHandle<()> {
    thread::spawn(move || {
        while config.text() != "new" {
            thread::sleep(Duration::from_millis(5));
        }
    })
}

#[test]
fn a_call_is_not_counted_before_the_matcher_is_given() {
    let mut log = MockLog::loose();
    let ticker = write_ticks(log.share());
    log.expect_write().with(eq(after(30, "saved"))).once();
    ticker.join().unwrap();
    let verdict = log.control().try_verify();
    log.control().reset();
    assert!(verdict.is_err(), "nobody wrote \"saved\", and `once()` is satisfied");
}

#[test]
fn a_call_is_not_forbidden_before_the_matcher_is_given() {
    let mut log = MockLog::loose();
    let ticker = write_ticks(log.share());
    log.expect_write().never().with(eq(after(30, "lost")));
    ticker.join().unwrap();
}

#[test]
fn a_call_does_not_fail_before_the_answer_is_given() {
    let mut config = MockConfig::loose();
    let poller = poll_until_new(config.share());
    config.expect_text().return_const(after(900, String::from("new")));
    poller.join().unwrap();
}

#[test]
fn a_strict_mock_keeps_answering_while_an_override_is_built() {
    let mut config = MockConfig::new();
    config.expect_text().return_const("old");
    let poller = poll_until_new(config.share());
    config.expect_text().overriding().return_const(after(300, "new"));
    poller.join().unwrap();
}
