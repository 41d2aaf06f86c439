//! `verify_all_used()` fails for the parts of a set-up that no call needed.

use crate::failure;
use mockgen::{args, automock};

#[automock]
trait Pin {
    fn is_busy(&self) -> bool;
    fn set(&self, level: u8);
    fn count() -> u8;
}

fn complaint(pin: &MockPin) -> String {
    failure(|| pin.control().verify_all_used())
}

#[test]
fn an_expectation_that_took_no_call_is_reported() {
    let mut pin = MockPin::new();
    pin.expect_set().when(args!(1));
    pin.expect_set().when(args!(2));
    pin.set(1);
    assert!(complaint(&pin).starts_with("MockPin::set: Expectation(var == 2) was never used"));
    pin.set(2);
    pin.control().verify_all_used();
}

#[test]
fn so_is_a_step() {
    let mut pin = MockPin::new();
    pin.expect_is_busy().return_const(true).then().return_const(false);
    pin.is_busy();
    assert!(complaint(&pin).contains("step 2 of 2"));
}

#[test]
fn so_are_values_that_are_left() {
    let mut pin = MockPin::new();
    pin.expect_is_busy().return_each([true, false]);
    pin.is_busy();
    assert!(complaint(&pin).contains("has values of `return_each` left after 1 call(s)"));
    assert!(!pin.is_busy());
    pin.control().verify_all_used();
}

#[test]
fn what_allows_no_call_or_has_no_end_is_not() {
    let mut pin = MockPin::new();
    pin.expect_set().never();
    pin.expect_is_busy().return_each([]).then().return_each(std::iter::repeat(true));
    assert!(complaint(&pin).contains("step 2 of 2"));
    pin.is_busy();
    pin.control().verify_all_used();
}

#[test]
fn it_verifies_too_and_reports_each_fault_once() {
    let mut pin = MockPin::new();
    pin.expect_set().once();
    let report = complaint(&pin);
    assert!(report.contains("fewer than expected 1") && !report.contains("never used"), "{report}");
    pin.set(0);
}

#[test]
fn a_context_has_it() {
    let context = MockPin::count_context();
    context.expect().return_const(1);
    assert!(failure(|| context.control().verify_all_used()).contains("never used"));
    MockPin::count();
    context.control().verify_all_used();
}
