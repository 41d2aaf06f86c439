//! A right test never fails through timing.
use mockgen::{predicate::eq, *};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{mpsc, RwLock};
use std::thread;
use std::time::{Duration, Instant};

#[automock]
pub trait Jobs {
    fn next(&self) -> u32;
    fn check(&self, job: u32);
    fn poll(&self);
}

#[automock]
pub trait Queue {
    fn take(&self, lane: u32) -> u32;
}

#[automock(wrap)]
pub trait Tally: Send + Sync {
    fn slot(&mut self) -> &mut u32;
    fn get(&self) -> u32;
}

fn pause(millis: u64) {
    thread::sleep(Duration::from_millis(millis));
}

#[test]
fn two_workers_wait_for_values_from_a_slow_channel() {
    let (mut jobs, (sender, receiver)) = (MockJobs::new(), mpsc::channel());
    jobs.expect_next().return_each(receiver);
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                while jobs.next() != 0 {
                    pause(20);
                }
            });
        }
        for job in [1, 2, 0, 0] {
            pause(800);
            sender.send(job).unwrap();
        }
    });
}

fn check_twice_on_each_of_two_workers(jobs: &MockJobs) {
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                for job in 0..2 {
                    jobs.check(job);
                    pause(20);
                }
            });
        }
    });
}

#[test]
fn two_workers_wait_for_a_slow_matcher() {
    let mut jobs = MockJobs::new();
    jobs.expect_check()
        .withf(|_| {
            pause(800);
            true
        })
        .times(4);
    check_twice_on_each_of_two_workers(&jobs);
}

#[test]
fn two_workers_wait_for_a_slow_observer() {
    let mut jobs = MockJobs::new();
    jobs.expect_check().inspect(|_| pause(800)).times(4);
    check_twice_on_each_of_two_workers(&jobs);
}

#[test]
fn a_waiter_gets_its_turn_beside_a_poller() {
    let (mut jobs, stop, started) = (MockJobs::new(), AtomicBool::new(false), Instant::now());
    jobs.expect_poll().returning(|| pause(100));
    thread::scope(|scope| {
        scope.spawn(|| {
            while !stop.load(SeqCst) && started.elapsed().as_secs() < 4 {
                jobs.poll();
            }
        });
        for _ in 0..3 {
            pause(30);
            jobs.poll();
        }
        stop.store(true, SeqCst);
    });
    assert!(started.elapsed().as_secs() < 3, "three calls took {:?}", started.elapsed());
}

#[test]
fn a_checkpoint_during_matching_leaves_a_loose_call_unclaimed() {
    let mut jobs = MockJobs::loose();
    // The pause keeps the call in the first matcher while the checkpoint removes both.
    jobs.expect_check()
        .withf(|job| {
            pause(200);
            *job == 1
        })
        .never();
    jobs.expect_check().with(eq(2)).never();
    let share = jobs.share();
    let worker = thread::spawn(move || share.check(9));
    pause(100);
    jobs.checkpoint();
    worker.join().unwrap();
}

#[test]
fn a_call_does_not_wait_for_a_matcher_that_is_removed() {
    let (mut jobs, (entered, has_entered)) = (MockJobs::loose(), mpsc::channel());
    let (release, is_released) = mpsc::channel::<()>();
    jobs.expect_check().withf(move |_| entered.send(()).is_ok() && is_released.recv().is_ok());
    thread::scope(|scope| {
        scope.spawn(|| jobs.check(1));
        has_entered.recv().unwrap();
        let waiter = scope.spawn(|| jobs.check(2));
        pause(100);
        jobs.control().reset();
        let removed = Instant::now();
        waiter.join().unwrap();
        assert!(removed.elapsed().as_secs() < 3, "it waited for {:?}", removed.elapsed());
        drop(release);
    });
}

#[test]
fn a_checkpoint_during_an_answer_lets_it_finish() {
    let (mut jobs, (started, has_started)) = (MockJobs::new(), mpsc::channel());
    jobs.expect_next().once().returning(move || {
        started.send(()).unwrap();
        pause(200);
        7
    });
    let share = jobs.share();
    let worker = thread::spawn(move || share.next());
    has_started.recv().unwrap();
    jobs.checkpoint();
    assert_eq!(worker.join().unwrap(), 7);
}

#[automock(wrap)]
pub trait Store: Send + Sync {
    fn read(&self, millis: u64);
    fn write(&mut self);
}

struct SlowStore;

impl Store for SlowStore {
    fn read(&self, millis: u64) {
        pause(millis);
    }
    fn write(&mut self) {}
}

#[test]
fn a_spy_writes_after_another_threads_read_even_if_it_read_last() {
    let mut spy = MockStore::wrapping(SlowStore);
    let share = spy.share();
    let reader = thread::spawn(move || share.read(400));
    pause(100);
    spy.read(0);
    spy.write();
    reader.join().unwrap();
}

#[cfg(unix)]
#[test]
#[ignore = "run in a child process by `time_in_a_stopped_process_does_not_count_as_waiting`"]
fn two_callers_share_a_slow_answer() {
    let mut jobs = MockJobs::new();
    jobs.expect_poll().returning(|| {
        for _ in 0..60 {
            pause(10);
        }
    });
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| jobs.poll());
        }
    });
}

/// A debugger stops a process in the same way.
#[cfg(unix)]
#[test]
fn time_in_a_stopped_process_does_not_count_as_waiting() {
    use std::process::{Command, Stdio};

    // A limit of 2 seconds in place of 10 keeps this short.
    let child = Command::new(std::env::current_exe().unwrap())
        .args(["--ignored", "--exact", "threads::timing::two_callers_share_a_slow_answer"])
        .env("MOCKGEN_WAIT_SECS", "2")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    for (millis, signal) in [(300, "STOP"), (2500, "CONT")] {
        pause(millis);
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
    }
    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("1 passed"), "{printed}");
}

/// Adds an expectation whose matcher says that it has started, and rejects the call once the sender
/// is dropped.
fn hold_up_calls(queue: &mut MockQueue) -> (mpsc::Receiver<()>, mpsc::Sender<()>) {
    let ((has_started, started), (go_on, may_go_on)) = (mpsc::channel(), mpsc::channel());
    queue.expect_take().return_const(1u32).withf(move |_| {
        has_started.send(()).unwrap();
        may_go_on.recv().is_ok()
    });
    (started, go_on)
}

/// What a call gets whose search of the queue is held up at the first expectation, which rejects it,
/// while the test puts another in front.
fn answer_while_overridden(mut queue: MockQueue) -> u32 {
    let (started, go_on) = hold_up_calls(&mut queue);
    queue.expect_take().return_const(7u32);
    let share = queue.share();
    let worker = thread::spawn(move || share.take(2));
    started.recv().unwrap();
    queue.expect_take().return_const(8u32).replacing().overriding();
    drop(go_on);
    worker.join().unwrap()
}

#[test]
fn a_call_finds_an_expectation_that_moved_to_the_front_during_its_search() {
    assert_eq!(answer_while_overridden(MockQueue::new()), 8);
    assert_eq!(answer_while_overridden(MockQueue::loose()), 8);
}

#[test]
fn a_call_that_has_passed_the_front_still_prefers_what_moves_there() {
    let mut queue = MockQueue::new();
    let (started, go_on) = hold_up_calls(&mut queue);
    let (share, mut other) = (queue.share(), queue.share());
    let second = queue.expect_take().return_const(2u32);
    other.expect_take().return_const(3u32);
    let worker = thread::spawn(move || share.take(0));
    started.recv().unwrap();
    second.overriding();
    drop(go_on);
    assert_eq!(worker.join().unwrap(), 2);
}

#[test]
fn a_mutable_loan_has_ended_for_all_the_threads_that_call_next() {
    struct Real(u32);
    impl Tally for Real {
        fn slot(&mut self) -> &mut u32 {
            &mut self.0
        }

        fn get(&self) -> u32 {
            self.0
        }
    }
    let (tally, started) = (RwLock::new(MockTally::wrapping(Real(0))), Instant::now());
    let work = || {
        let mut rounds = 0;
        while started.elapsed() < Duration::from_secs(2) {
            *tally.write().unwrap().slot() += 1;
            rounds += 1;
            (0..2).for_each(|_| assert!(tally.read().unwrap().get() >= rounds));
        }
        rounds
    };
    let rounds: u32 = thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(work)).map(|worker| worker.join().unwrap()).iter().sum()
    });
    assert_eq!(tally.read().unwrap().get(), rounds);
}
