//! A mock that a task makes on a single-threaded runtime is verified, although it is made between
//! the polls of the test's body.

#[mockgen::automock]
pub trait Siren {
    fn wail(&self);
}

#[mockgen::verified]
#[tokio::test]
#[should_panic(expected = "No matching expectation")]
async fn a_failure_that_the_task_swallows_fails_the_test() {
    let _ignored = tokio::spawn(async { MockSiren::new().wail() }).await;
}
