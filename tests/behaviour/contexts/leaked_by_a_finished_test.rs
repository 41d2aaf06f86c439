//! A context that a finished test has leaked is no rival to the next test's.

use std::thread;

#[mockgen::automock]
trait Clock {
    fn now() -> u64;
}

fn a_test() {
    let context = MockClock::now_context();
    context.expect().return_const(1u64);
    std::mem::forget(context);
    assert_eq!(thread::spawn(MockClock::now).join().unwrap(), 1);
}

#[test]
fn a_worker_gets_the_running_tests_context() {
    (0..2).for_each(|_| thread::spawn(a_test).join().unwrap());
}
