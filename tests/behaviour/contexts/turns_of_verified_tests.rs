//! A test's turn at `for_all_threads()` brings it no calls from the runtime of the test before.

use mockgen::{automock, verified};
use std::time::Duration;

#[automock]
pub trait Clock {
    fn now() -> u64;
}

#[verified]
fn with_a_heartbeat() {
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).build().unwrap();
    runtime.block_on(async {
        let context = MockClock::now_context().for_all_threads();
        let beats = context.expect().return_const(1u64).capture(|| ());
        tokio::spawn(async {
            loop {
                MockClock::now();
                tokio::task::yield_now().await;
            }
        });
        beats.wait_for(1, Duration::from_secs(30));
    });
}

#[verified]
fn with_one_call() {
    let context = MockClock::now_context().for_all_threads();
    context.expect().once().return_const(2u64);
    assert_eq!(std::thread::spawn(MockClock::now).join().ok(), Some(2));
}

#[test]
fn two_right_tests_side_by_side() {
    let fails = |_: &u32| {
        let tests = [with_a_heartbeat, with_one_call, with_a_heartbeat, with_one_call];
        tests.map(std::thread::spawn).map(|test| test.join().is_err()).contains(&true)
    };
    let failures = (0..300).filter(fails).count();
    assert_eq!(failures, 0, "a right test failed in {failures} runs of 300");
}
