//! A right test never fails through timing.
use mockgen::{predicate::eq, *};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

#[automock]
pub trait Jobs {
    fn next(&self) -> u32;
    fn check(&self, job: u32);
    fn poll(&self);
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
        .args(["--ignored", "--exact", "timing::two_callers_share_a_slow_answer"])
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
