//! What dropping a mock raises in a test without `#[verified]`.
use crate::failure;
use mockgen::automock;
use std::{thread, time::Duration};

#[automock(extends(Clone))]
pub trait Mailer: Clone {
    fn send(&self, to: &str);
}

#[test]
fn the_original_raises_a_remembered_failure_while_a_worker_holds_a_clone() {
    let report = failure(|| {
        let mut mailer = MockMailer::new();
        mailer.expect_send().never();
        let (sender, idle) = (mailer.clone(), mailer.clone());
        thread::spawn(move || {
            let _kept = idle;
            thread::sleep(Duration::from_secs(5));
        });
        let _ = thread::spawn(move || sender.send("ann")).join();
    });
    assert!(report.contains("MockMailer::send"), "{report}");
}

#[test]
#[should_panic(expected = "MockMailer::send")]
fn the_original_raises_a_remembered_failure_after_a_clone_was_leaked() {
    let mailer = MockMailer::new();
    let clone: &MockMailer = Box::leak(Box::new(mailer.clone()));
    let _ = thread::spawn(move || clone.send("ann")).join();
}

#[test]
fn a_clone_may_meet_a_count_after_the_original_is_gone() {
    let mut mailer = MockMailer::new();
    mailer.expect_send().once();
    let clone = mailer.clone();
    drop(mailer);
    clone.send("ann");
}

#[test]
fn an_unmet_count_says_that_leaving_early_may_be_the_cause() {
    let report = failure(|| {
        MockMailer::new().expect_send().once();
    });
    assert!(report.contains("early") && report.contains("`?`"), "{report}");
}
