//! A wait for captured calls ends after a wrong call, and its report shows that call.

use crate::failure;
use futures::FutureExt;
use mockgen::{args, automock, doubles::Captured};
use std::time::Duration;

#[automock]
trait Mailer: Send + Sync {
    fn send(&self, to: &str);
}

#[test]
fn a_wrong_call_in_a_task_ends_the_test() {
    let (done, ended) = std::sync::mpsc::channel();
    std::thread::spawn(move || done.send(std::panic::catch_unwind(as_in_the_recipe).is_err()));
    let failed = ended.recv_timeout(Duration::from_secs(9)).expect("the test hangs");
    assert!(failed);
}

#[mockgen::verified]
#[tokio::main]
async fn as_in_the_recipe() {
    let mut mailer = MockMailer::new();
    let sent = mailer.expect_send().when(args!("ann")).once().capture(|to| to.to_owned());
    tokio::spawn(async move { mailer.send("bob") });
    sent.reached(1).await;
}

/// A mailer that has been called for Bob, and the capture that waits for Ann.
fn misdirected() -> (MockMailer, Captured<()>) {
    let mut mailer = MockMailer::new();
    let sent = mailer.expect_send().when(args!("ann")).return_const(()).capture(|_| ());
    failure(|| mailer.send("bob"));
    (mailer, sent)
}

const WRONG_CALL: &str = "MockMailer::send(\"bob\"): No matching expectation found";

#[test]
fn reached_fails_at_once_when_the_mock_is_gone() {
    let (mailer, sent) = misdirected();
    failure(|| drop(mailer));
    let report = failure(|| assert_eq!(sent.reached(1).now_or_never(), None));
    assert!(report.contains("no more can come") && report.contains(WRONG_CALL), "{report}");
}

#[test]
fn a_timeout_of_wait_for_shows_the_wrong_call() {
    let (mailer, sent) = misdirected();
    let report = failure(|| sent.wait_for(1, Duration::from_millis(1)));
    assert!(report.contains("timed out") && report.contains(WRONG_CALL), "{report}");
    assert_eq!(mailer.control().take_failures().len(), 1);
}

#[test]
fn a_count_that_was_met_is_reached_all_the_same() {
    let (mailer, sent) = misdirected();
    mailer.send("ann");
    failure(|| drop(mailer));
    assert_eq!(sent.reached(1).now_or_never(), Some(()));
}

#[test]
fn without_a_wrong_call_it_fails_soon_after_the_mock_is_gone() {
    let sent = MockMailer::new().expect_send().capture(|_| ());
    assert_eq!(sent.reached(1).now_or_never(), None);
    let report = failure(|| futures::executor::block_on(sent.reached(1)));
    assert!(report.contains("no more can come"), "{report}");
}

#[test]
fn a_wrong_call_on_another_of_the_tests_mocks_counts_too() {
    let (other, _) = misdirected();
    let sent = MockMailer::new().expect_send().capture(|_| ());
    assert!(failure(|| _ = sent.reached(1).now_or_never()).contains(WRONG_CALL));
    other.control().take_failures();
}
