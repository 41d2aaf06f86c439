//! A panic in a matcher or in `inspect` fails a verified test, even if a worker swallows it.

use crate::failure;
use mockgen::{automock, verified};

#[automock]
pub trait Oven {
    fn heat(&self, degrees: u16);
}

fn overheat_on_a_worker(oven: &MockOven) {
    let share = oven.share();
    assert!(std::thread::spawn(move || share.heat(900)).join().is_err());
}

fn checked_oven() -> MockOven {
    let mut oven = MockOven::new();
    oven.expect_heat().inspect(|degrees| assert!(*degrees < 300, "too hot")).once();
    oven
}

#[test]
fn an_assertion_in_inspect_is_reported_with_its_call_and_message() {
    #[verified]
    fn wrong_test() {
        overheat_on_a_worker(&checked_oven());
    }

    let report = failure(wrong_test);
    assert!(
        report.starts_with("MockOven::heat(900): an `inspect` or `capture` closure of"),
        "{report}"
    );
    assert!(report.contains("too hot"), "{report}");
}

#[verified]
#[test]
#[should_panic(expected = "MockOven::heat(900): the matcher of")]
fn so_is_one_in_a_matcher() {
    let mut oven = MockOven::new();
    oven.expect_heat().withf(|degrees| u8::try_from(*degrees).unwrap() > 0).return_const(());
    overheat_on_a_worker(&oven);
}

#[verified]
#[test]
fn take_failures_clears_it() {
    let oven = checked_oven();
    overheat_on_a_worker(&oven);
    assert_eq!(oven.control().take_failures().len(), 1);
}

#[test]
fn only_a_verified_test_remembers_it() {
    let oven = checked_oven();
    overheat_on_a_worker(&oven);
    assert_eq!(oven.control().try_verify(), Ok(()));
}
