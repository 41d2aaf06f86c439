//! Contention, re-entry, and user code that misbehaves.
use crate::failure;
use mockgen::{doubles::Property, predicate::*, *};
use std::sync::{Arc, Barrier, Mutex};
use std::thread;

#[automock(extends(Clone))]
pub trait Queue: Send + Sync {
    fn pop(&self, worker: u32) -> u32;
    fn ack(&self, job: u32);
}

const THREADS: u32 = 8;

fn on_many_threads<T: Send>(work: impl Fn(u32) -> T + Sync) -> Vec<T> {
    let (start, work) = (&Barrier::new(THREADS as usize), &work);
    thread::scope(|scope| {
        let spawn = |worker| scope.spawn(move || (start.wait(), work(worker)).1);
        (0..THREADS)
            .map(spawn)
            .collect::<Vec<_>>()
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .collect()
    })
}

#[test]
fn each_value_is_handed_out_once_and_counts_are_exact() {
    let mut queue = MockQueue::new();
    queue.expect_pop().withf(|_| true).return_each(0..1000).then().times(500).return_const(5000u32);
    (1000..1500)
        .for_each(|job| _ = queue.expect_pop().with(always()).once().return_once(move |_| job));
    let mut jobs =
        on_many_threads(|worker| (0..250).map(|_| queue.pop(worker)).collect::<Vec<_>>()).concat();
    jobs.sort_unstable();
    assert_eq!(jobs, (0..1500).chain([5000; 500]).collect::<Vec<_>>());
}

#[test]
fn a_sequence_holds_under_contention() {
    let (mut queue, mut sequence) = (MockQueue::new(), Sequence::new());
    (0..800).for_each(|job| {
        _ = queue.expect_pop().once().in_sequence(&mut sequence).return_const(job as u32)
    });
    for jobs in on_many_threads(|worker| (0..100).map(|_| queue.pop(worker)).collect::<Vec<_>>()) {
        assert!(jobs.is_sorted(), "{jobs:?}");
    }
}

#[test]
fn a_concurrent_answer_overlaps_and_re_enters() {
    let (mut queue, all_inside) = (MockQueue::new(), Barrier::new(THREADS as usize));
    let inner = queue.share();
    queue.expect_pop().returning_concurrent(move |depth| match depth {
        0 => u32::from(all_inside.wait().is_leader()),
        _ => inner.pop(depth - 1),
    });
    assert_eq!(on_many_threads(|worker| queue.pop(worker)).iter().sum::<u32>(), 1);
    queue.checkpoint();
}

#[test]
#[should_panic(expected = "returning_concurrent")]
fn an_answer_that_re_enters_itself_fails() {
    let mut queue = MockQueue::new();
    let inner = queue.share();
    queue.expect_pop().returning(move |worker| inner.pop(worker));
    queue.pop(0);
}

#[test]
fn two_answers_that_wait_for_each_other_fail_instead_of_hanging() {
    let (mut queue, both_inside) = (MockQueue::new(), Arc::new(Barrier::new(2)));
    let (for_pop, for_ack, barrier) = (queue.share(), queue.share(), Arc::clone(&both_inside));
    queue.expect_pop().returning(move |worker| {
        (worker == 0).then(|| (barrier.wait(), for_pop.ack(1))).map_or(0, |_| 1)
    });
    queue
        .expect_ack()
        .returning(move |job| _ = (job == 0).then(|| (both_inside.wait(), for_ack.pop(1))));
    thread::scope(|scope| {
        _ = (scope.spawn(|| queue.pop(0)), scope.spawn(|| queue.ack(0)).join()).0.join()
    });
    assert!(queue.control().take_failures()[0].contains("a deadlock"));
    queue.checkpoint();
}

struct AckOnDrop(MockQueue);
impl Drop for AckOnDrop {
    fn drop(&mut self) {
        self.0.ack(3);
    }
}

#[test]
fn matchers_callbacks_and_destructors_may_use_the_mock() {
    let mut queue = MockQueue::new();
    let (matching, inspecting, guard) = (queue.share(), queue.share(), AckOnDrop(queue.share()));
    let jobs = queue.expect_ack().capture(|job| *job);
    queue
        .expect_pop()
        .withf(move |_| thread::scope(|scope| scope.spawn(|| matching.ack(1)).join().is_ok()))
        .inspect(move |_| inspecting.ack(2))
        .returning(move |worker| (&guard, worker).1);
    queue.pop(0);
    queue.expect_pop().replacing();
    assert_eq!(jobs.to_vec(), [1, 2, 3]);
}

#[test]
fn an_answer_may_reset_the_mock_that_runs_it() {
    let mut queue = MockQueue::new();
    let (inner, owned) = (queue.share(), String::from("four"));
    queue.expect_pop().returning(move |_| (inner.control().reset(), owned.len() as u32).1);
    assert_eq!(queue.pop(0), 4);
}

#[test]
fn a_matcher_that_removes_itself_may_call_the_mock_as_it_is_dropped() {
    let mut queue = MockQueue::loose();
    let guard = AckOnDrop(queue.share());
    queue.expect_pop().withf(move |_| (guard.0.control().reset(), true).1).return_const(7u32);
    assert_eq!(queue.pop(1), 0, "the expectation is gone before it can take the call");
    assert_eq!(queue.control().calls(), ["MockQueue::ack(3)", "MockQueue::pop(1)"]);
}

#[test]
fn a_panicking_matcher_or_callback_poisons_nothing() {
    let mut queue = MockQueue::new();
    queue
        .expect_pop()
        .withf(|worker| 1 / worker == 1 || *worker == 2)
        .inspect(|worker| assert!(*worker != 2))
        .return_const(7u32);
    assert!(
        std::panic::catch_unwind(|| queue.pop(0)).is_err()
            && std::panic::catch_unwind(|| queue.pop(2)).is_err()
    );
    assert_eq!(queue.pop(1), 7);
}

#[test]
fn arranging_while_another_thread_calls_causes_no_failure() {
    let (mut queue, stop) = (MockQueue::new(), Property::new(false));
    queue.expect_pop().return_const(0u32);
    let share = queue.share();
    thread::scope(|scope| {
        let poller = scope.spawn(|| {
            std::iter::repeat_with(|| share.pop(0)).take_while(|_| !stop.get()).is_sorted()
        });
        (1..200u32).for_each(|job| _ = queue.expect_pop().replacing().return_const(job));
        stop.set(true);
        assert!(poller.join().unwrap());
    });
}

#[test]
#[should_panic(expected = "the first panic")]
fn an_unexpected_call_while_unwinding_does_not_abort() {
    struct PopOnDrop(MockQueue);
    impl Drop for PopOnDrop {
        fn drop(&mut self) {
            self.0.ack(self.0.pop(0));
        }
    }
    let _guard = PopOnDrop(MockQueue::new());
    panic!("the first panic");
}

#[automock]
pub trait Mint {
    fn coin(&self) -> std::num::NonZeroU8;
}

#[test]
fn the_report_comes_before_an_unavoidable_abort() {
    struct MintOnDrop(MockMint);
    impl Drop for MintOnDrop {
        fn drop(&mut self) {
            self.0.coin();
        }
    }
    if std::env::var_os("MOCKGEN_TEST_ABORT").is_some() {
        let _guard = MintOnDrop(MockMint::new());
        panic!("the first panic");
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    let output = child
        .arg("the_report_comes_before")
        .env("MOCKGEN_TEST_ABORT", "1")
        .current_dir(env!("CARGO_TARGET_TMPDIR"))
        .output()
        .unwrap();
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr)
        .starts_with("MockMint::coin(): No matching expectation found"));
}

#[tokio::test]
#[should_panic(expected = "MockQueue::ack(5)")]
async fn a_failure_swallowed_by_a_task_fails_the_test() {
    let queue = MockQueue::new();
    let share = queue.share();
    assert!(tokio::spawn(async move { share.ack(5) }).await.is_err());
}

#[test]
fn the_last_clone_verifies_and_a_share_outlives_them() {
    let mut queue = MockQueue::new();
    queue.expect_pop().times(2).return_const(1u32);
    let (clone, share) = (queue.clone(), queue.share().clone());
    drop(queue);
    assert!(failure(|| drop(clone)).contains("fewer than expected 2"));
    assert_eq!(share.pop(0), 1);
}

#[test]
fn a_property_used_inside_its_own_update_fails_instead_of_hanging() {
    let (property, outer) = (Property::new(1), Mutex::new(0));
    assert!(failure(|| property.update(|_| *outer.lock().unwrap() = property.get()))
        .contains("its own `update`"));
    assert_eq!(property.get(), 1);
}
