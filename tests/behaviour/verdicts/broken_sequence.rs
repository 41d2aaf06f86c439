//! A sequence stays broken when the mock of a step that never came is dropped.

use mockgen::{automock, Sequence};

#[automock]
trait Step {
    fn run(&self);
}

#[tokio::test]
#[should_panic(expected = "sequence violation")]
async fn a_later_step_fails_after_a_task_dropped_the_earlier_mock() {
    let (mut write, mut commit, mut order) = (MockStep::new(), MockStep::new(), Sequence::new());
    write.expect_run().once().in_sequence(&mut order).return_const(());
    commit.expect_run().once().in_sequence(&mut order).return_const(());
    let _ = tokio::spawn(async move {
        let _never_called = write;
    })
    .await;
    commit.run();
}
