//! A wrong call on a thread-local mock or context fails only its own test.

// That target drops a thread's variables in another order, so the mock cannot tell that the thread is ending.
#![cfg(not(all(windows, target_env = "gnu")))]

use mockgen::automock;

#[automock]
trait Clock {
    fn now(&self) -> u64;
    fn zone() -> u8;
}

#[test]
#[should_panic(expected = "No matching expectation found")]
fn on_a_mock() {
    thread_local!(static CLOCK: MockClock = MockClock::new());
    CLOCK.with(|clock| clock.now());
}

#[test]
#[should_panic(expected = "No matching expectation found")]
fn on_a_context() {
    thread_local!(static ZONE: Box<dyn std::any::Any> = Box::new(MockClock::zone_context()));
    ZONE.with(|_| MockClock::zone());
}
