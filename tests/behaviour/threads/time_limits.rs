//! Every wait ends, and `MOCKGEN_WAIT_SECS` says when.
//!
//! The variable belongs to the process, and one of these scenarios aborts. So each scenario is an
//! ignored test, which another test runs in a process of its own.

use mockgen::{args, automock};
use std::process::Command;
use std::thread;

#[automock]
pub trait Job {
    fn run(&self, id: u32);
    fn is_done(&self) -> bool;
    fn count() -> u32;
}

/// What the scenario prints as it fails.
fn failure_of(scenario: &str, wait_secs: &str) -> String {
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--ignored", "--nocapture", "--exact", &format!("threads::time_limits::{scenario}")])
        .env("MOCKGEN_WAIT_SECS", wait_secs)
        .output()
        .unwrap();
    assert!(!output.status.success(), "{scenario} has passed");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[ignore = "a scenario"]
fn awaiting_a_call_after_a_wrong_one() {
    let mut job = MockJob::new();
    let runs = job.expect_run().when(args!(1)).capture(|_| ());
    let share = job.share();
    thread::spawn(move || share.run(2));
    futures::executor::block_on(runs.reached(1));
}

#[test]
fn reached_gives_up_some_time_after_a_wrong_call() {
    let printed = failure_of("awaiting_a_call_after_a_wrong_one", "0.25");
    assert!(printed.contains("they had not come 250ms after a wrong call"), "{printed}");
    assert!(printed.contains("may be the cause:\n  MockJob::run(2): No matching"), "{printed}");
}

#[test]
fn a_setting_that_is_no_time_is_refused_by_name() {
    for setting in ["soon", "-1", "NaN", "5s"] {
        let printed = failure_of("awaiting_a_call_after_a_wrong_one", setting);
        assert!(printed.contains(&format!("MOCKGEN_WAIT_SECS is \"{setting}\"")), "{printed}");
    }
}

#[test]
#[ignore = "a scenario"]
fn joining_a_thread_that_wants_the_turn() {
    let _context = MockJob::count_context().for_all_threads();
    let helper = || {
        let context = MockJob::count_context().for_all_threads();
        context.expect().return_const(1u32);
        MockJob::count()
    };
    assert_eq!(thread::spawn(helper).join().unwrap(), 1);
}

#[test]
fn the_wait_for_a_turn_ends() {
    let printed = failure_of("joining_a_thread_that_wants_the_turn", "0.1");
    assert!(
        printed.contains("MockJob::count: `for_all_threads()` gave up after 100ms"),
        "{printed}"
    );
}

#[test]
#[ignore = "a scenario"]
fn polling_while_unwinding() {
    struct Joined(MockJob);

    impl Drop for Joined {
        fn drop(&mut self) {
            while !self.0.is_done() {}
        }
    }

    let _joined = Joined(MockJob::new());
    panic!("first");
}

#[test]
fn a_destructor_that_polls_is_not_given_defaults_for_ever() {
    let printed = failure_of("polling_while_unwinding", "");
    assert!(printed.contains("a destructor keeps making wrong calls"), "{printed}");
    assert!(printed.matches("No matching expectation").count() < 10, "{printed}");
}
