//! A wait outlasts a wrong call that the test provoked, a leaked context still answers, and a
//! matched call reads no `Display`.

use mockgen::{args, automock};
use std::{cell::Cell, fmt, panic::catch_unwind, thread, time::Duration};

#[automock]
trait Line {
    fn set(&self, level: u8);
    fn warn(&self, text: impl fmt::Display) -> String;
    fn speed() -> u8;
}

#[tokio::test]
async fn a_wrong_call_on_purpose_does_not_end_a_wait() {
    let mut line = MockLine::new();
    let levels = line.expect_set().when(args!(1)).capture(|level| *level);
    let given = line.share();
    thread::spawn(move || {
        assert!(catch_unwind(|| given.set(2)).is_err());
        thread::sleep(Duration::from_millis(50));
        given.set(1);
    });
    levels.reached(1).await;
    assert_eq!(line.control().take_failures().len(), 1);
}

#[test]
fn the_only_context_answers_after_its_thread_has_ended() {
    let arrange = || {
        let context = MockLine::speed_context();
        context.expect().return_const(3u8);
        std::mem::forget(context);
    };
    thread::spawn(arrange).join().unwrap();
    assert_eq!(MockLine::speed(), 3);
}

#[test]
fn a_call_that_matches_does_not_use_up_a_display() {
    struct OneShot(Cell<&'static str>);
    impl fmt::Display for OneShot {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(self.0.take())
        }
    }
    let mut line = MockLine::new();
    line.expect_warn().returning(|text| text.to_string());
    assert_eq!(line.warn(OneShot(Cell::new("hot"))), "hot");
}
