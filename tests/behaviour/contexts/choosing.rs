//! Which context answers a static call. Each test has a method of its own, since a thread without
//! a context sees those of every test.
use mockgen::*;
use std::sync::Barrier;
use std::thread;

#[automock]
pub trait Clock {
    fn contested() -> u8;
    fn temporary() -> u8;
    fn swallowed();
}

#[test]
fn a_thread_between_two_contexts_must_enter_one() {
    let (ready, context) = (Barrier::new(2), MockClock::contested_context());
    context.expect().return_const(1);
    thread::scope(|scope| {
        scope.spawn(|| {
            let _rival = MockClock::contested_context();
            ready.wait();
            ready.wait();
        });
        ready.wait();
        let worker = scope.spawn(|| {
            let report = crate::failure(|| _ = MockClock::contested());
            let _entered = context.enter();
            (report, MockClock::contested())
        });
        let outcome = worker.join();
        ready.wait();
        let (report, answer) = outcome.unwrap();
        assert!(report.contains("context.enter()"), "{report}");
        assert_eq!(answer, 1);
    });
}

#[test]
#[should_panic(expected = "was dropped before this call")]
fn a_temporary_context_is_explained() {
    MockClock::temporary_context().expect().return_const(1);
    MockClock::temporary();
}

#[test]
#[should_panic(expected = "MockClock::swallowed()")]
fn a_swallowed_failure_is_raised_by_the_context() {
    let _context = MockClock::swallowed_context();
    assert!(thread::spawn(MockClock::swallowed).join().is_err());
}
