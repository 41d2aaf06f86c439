//! Verified tests that provoke a failure or a panic on purpose, or lean on a drop, still pass.

use mockgen::{automock, verified};
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::{sync::mpsc, thread};

#[automock]
trait Job {
    fn run(&self) -> u64;
    fn now() -> u64;
}

#[verified]
#[test]
fn a_failure_that_is_taken_is_gone() {
    let job = MockJob::new();
    assert!(catch_unwind(|| job.run()).is_err());
    assert_eq!(job.control().take_failures().len(), 1);
}

#[verified]
#[test]
fn a_checkpoint_that_is_caught_is_gone() {
    let mut job = MockJob::new();
    job.expect_run().once().return_const(1u64);
    assert!(catch_unwind(AssertUnwindSafe(|| job.checkpoint())).is_err());
}

#[verified]
#[test]
fn an_answer_may_panic_on_purpose() {
    let mut job = MockJob::new();
    job.expect_run().returning(|| panic!("the disk is gone"));
    assert!(catch_unwind(|| job.run()).is_err());
}

#[verified]
#[test]
fn a_dropped_mock_drops_its_closures() {
    let ((sender, receiver), mut job) = (mpsc::channel(), MockJob::new());
    job.expect_run().returning(move || sender.send(()).map_or(0, |()| 1));
    drop(job);
    assert!(receiver.recv().is_err());
}

#[verified]
#[test]
fn an_answer_on_a_worker_calls_a_static_method() {
    let now = MockJob::now_context().for_all_threads();
    now.expect().return_const(5u64);
    let mut job = MockJob::new();
    job.expect_run().returning(MockJob::now);
    assert_eq!(thread::spawn(move || job.run()).join().unwrap(), 5);
}
