//! Which threads a context serves, with `for_all_threads()` and under `#[verified]`.
use crate::failure;
use mockgen::{automock, verified};
use std::{thread, time::Duration};

#[automock]
trait Clock {
    fn now() -> u64;
    fn zone() -> u8;
    fn hour() -> u8;
    fn minute() -> u8;
    fn uptime() -> u8;
}

#[tokio::main(flavor = "multi_thread", worker_threads = 2)]
async fn ask_a_worker_for_the_time(time: u64) -> u64 {
    let now = MockClock::now_context().for_all_threads();
    now.expect().once().return_const(time);
    tokio::time::sleep(Duration::from_millis(20)).await;
    tokio::spawn(async { MockClock::now() }).await.unwrap()
}

#[test]
fn the_workers_of_parallel_tests_each_get_their_own_tests_answer() {
    let tests = [1, 2, 3, 4].map(|time| thread::spawn(move || ask_a_worker_for_the_time(time)));
    assert_eq!(tests.map(|test| test.join().unwrap()), [1, 2, 3, 4]);
}

#[test]
fn a_threads_own_context_wins_over_one_for_all_threads() {
    let zone = MockClock::zone_context().for_all_threads();
    zone.expect().return_const(1);
    let with_its_own = thread::spawn(|| {
        let zone = MockClock::zone_context();
        zone.expect().return_const(2);
        MockClock::zone()
    });
    let without = thread::spawn(MockClock::zone);
    assert_eq!((with_its_own.join().unwrap(), without.join().unwrap()), (2, 1));
}

#[test]
fn tests_may_ask_for_several_contexts_in_opposite_orders() {
    let hour_first = thread::spawn(|| {
        let hour = MockClock::hour_context().for_all_threads();
        thread::sleep(Duration::from_millis(50));
        let minute = MockClock::minute_context().for_all_threads();
        hour.expect().return_const(1);
        minute.expect().return_const(10);
        thread::spawn(|| (MockClock::hour(), MockClock::minute())).join().unwrap()
    });
    let minute_first = thread::spawn(|| {
        let minute = MockClock::minute_context().for_all_threads();
        thread::sleep(Duration::from_millis(50));
        let hour = MockClock::hour_context().for_all_threads();
        hour.expect().return_const(2);
        minute.expect().return_const(20);
        thread::spawn(|| (MockClock::hour(), MockClock::minute())).join().unwrap()
    });
    assert_eq!([hour_first.join().unwrap(), minute_first.join().unwrap()], [(1, 10), (2, 20)]);
}

#[test]
fn a_verified_test_never_borrows_another_threads_context() {
    #[verified]
    fn has_no_context() {
        MockClock::uptime();
    }

    let uptime = MockClock::uptime_context();
    uptime.expect().return_const(1);
    let report = thread::spawn(|| failure(has_no_context)).join().unwrap();
    assert!(report.contains("MockClock::uptime"), "{report}");
}
