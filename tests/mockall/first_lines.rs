use super::framework::{predicate::*, *};
use std::panic::{catch_unwind, AssertUnwindSafe};

struct Opaque;

#[automock]
trait Lock {
    fn turn(&self, key: &str, times: u8) -> bool;
    fn pick(&self, tool: Opaque);
    fn r#type(&self) -> u8;
}

#[automock]
mod door {
    pub fn slam(_force: u8) {}
    pub fn knock() {}
}

#[track_caller]
fn assert_first_line(expected: &str, test: impl FnOnce(&mut MockLock)) {
    let payload = catch_unwind(AssertUnwindSafe(|| test(&mut MockLock::new()))).unwrap_err();
    let report = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    assert_eq!(report.unwrap().lines().next().unwrap(), expected);
}

#[test]
fn no_match() {
    assert_first_line(r#"MockLock::turn("a", 1): No matching expectation found"#, |lock| _ = lock.turn("a", 1));
    assert_first_line("MockLock::pick(?): No matching expectation found", |lock| lock.pick(Opaque));
    assert_first_line("MockLock::r#type(): No matching expectation found", |lock| _ = lock.r#type());
    assert_first_line("mock_door::slam(3): No matching expectation found", |_| mock_door::slam(3));
}

#[test]
fn too_few() {
    assert_first_line(r#"MockLock::turn: Expectation(var == "a", true) called 0 time(s) which is fewer than expected 2"#, |lock| {
        lock.expect_turn().with(eq("a"), always()).times(2..).return_const(true);
    });
    assert_first_line("MockLock::pick: Expectation(<single threaded function>) called 0 time(s) which is fewer than expected 1", |lock| {
        lock.expect_pick().withf_st(|_| true).once().return_const(());
        lock.checkpoint();
    });
    assert_first_line("knock: Expectation(<anything>) called 0 time(s) which is fewer than expected 1", |_| {
        mock_door::knock_context().expect().once().return_const(());
    });
}

#[test]
fn too_many() {
    assert_first_line("MockLock::pick: Expectation(<function>) called 2 times which is more than the expected 1", |lock| {
        lock.expect_pick().withf(|_| true).once().return_const(());
        (0..2).for_each(|_| lock.pick(Opaque));
    });
    assert_first_line("MockLock::pick: Expectation(<anything>) should not have been called", |lock| {
        lock.expect_pick().never();
        lock.pick(Opaque);
    });
    assert_first_line("MockLock::pick(?): No matching expectation found", |lock| {
        lock.expect_pick().never();
        lock.expect_pick().never();
        lock.pick(Opaque);
    });
}

#[test]
fn moved_or_missing_answer() {
    assert_first_line("MockLock::r#type: Expectation(<anything>) called twice, but it returns by move", |lock| {
        lock.expect_type().return_once(|| 1);
        (0..2).for_each(|_| _ = lock.r#type());
    });
    #[cfg(not(feature = "nightly"))]
    assert_first_line(r#"MockLock::r#type: Expectation(<anything>) Returning default values requires the "nightly" feature"#, |lock| {
        let _ = lock.expect_type();
        lock.r#type();
    });
}

#[test]
fn out_of_order() {
    assert_first_line("MockLock::pick(?): Method sequence violation", |lock| {
        let mut sequence = Sequence::new();
        lock.expect_turn().once().in_sequence(&mut sequence).return_const(true);
        lock.expect_pick().once().in_sequence(&mut sequence).return_const(());
        lock.pick(Opaque);
    });
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn backwards_range() {
    assert_first_line("Backwards range", |lock| _ = lock.expect_pick().times(3..2));
}
