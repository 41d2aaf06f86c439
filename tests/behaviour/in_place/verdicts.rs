//! A `#[mockable]` function's expectations are checked and reported like any others.

use crate::failure;
use mockgen::{args, mockable, verified, Sequence};
use std::fmt;

struct Oven;

#[mockable]
impl Oven {
    fn heat(&self, degrees: u16) -> bool {
        degrees < 300
    }
}

#[mockable]
fn ring(_times: u8) {}

#[test]
fn a_wrong_call_is_reported_without_its_receiver() {
    let heat = Oven::heat_context();
    heat.expect().when(args!(_, 180)).return_const(true);
    let report = failure(|| _ = Oven.heat(200));
    assert!(report.starts_with("Oven::heat(self, 200): No matching expectation found"), "{report}");
    assert_eq!(heat.control().take_failures().len(), 1);
}

#[test]
fn an_unmet_count_fails_when_the_context_is_dropped() {
    let report = failure(|| {
        let rings = ring_context();
        rings.expect().times(2);
        ring(1);
    });
    assert!(report.starts_with("ring: "), "{report}");
}

#[test]
fn a_sequence_spans_functions() {
    let (heat, rings, mut sequence) = (Oven::heat_context(), ring_context(), Sequence::new());
    heat.expect().times(0..2).in_sequence(&mut sequence).call_real();
    rings.expect().once().in_sequence(&mut sequence);
    ring(1);
    assert!(failure(|| _ = Oven.heat(1)).contains("sequence"));
    assert_eq!(heat.control().take_failures().len(), 1);
}

#[test]
fn a_verified_test_fails_for_a_wrong_call_that_was_swallowed() {
    #[verified]
    fn test() {
        let rings = ring_context();
        rings.expect().never();
        failure(|| ring(1));
    }
    assert!(failure(test).contains("ring(1)"));
}

#[test]
fn a_panicking_answer_does_not_switch_the_context_off() {
    let heat = Oven::heat_context();
    heat.expect()
        .returning(|_, _| std::panic::panic_any(String::from("on fire")))
        .then()
        .return_const(false);
    assert_eq!(failure(|| _ = Oven.heat(1)), "on fire");
    assert!(!Oven.heat(1));
}

#[test]
fn an_arguments_debug_gets_the_body() {
    struct Id;
    impl fmt::Debug for Id {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "#{}", number(&Id))
        }
    }
    #[mockable]
    fn number(_id: &Id) -> u8 {
        7
    }
    let numbers = number_context();
    numbers.expect().never();
    assert!(failure(|| _ = number(&Id)).contains("the call: number(#7)"));
    assert_eq!(numbers.control().take_failures().len(), 1);
}
