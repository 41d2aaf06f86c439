//! What a failing test tells its reader. The layout is free; these facts must be in it.
use mockgen::{predicate::*, *};

#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    id: u32,
    city: String,
}

#[automock]
pub trait Depot {
    fn reserve(&self, sku: &str) -> bool;
    fn ship(&self, order: &Order, express: bool);
}

fn assert_reports(facts: &[&str], test: impl FnOnce()) {
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(test)).unwrap_err();
    let report = payload.downcast_ref::<String>().expect("the payload is a String");
    for fact in facts {
        assert!(report.contains(fact), "no {fact:?} in:\n{report}");
    }
}

#[test]
#[rustfmt::skip] // It counts its own lines.
fn a_mismatch_names_the_argument_both_values_the_set_up_line_and_earlier_calls() {
    let set_up = format!("{}:{}", file!(), line!() + 4);
    assert_reports(&["No matching expectation found", "`order`", "Bergen", "Bern", &set_up, "sku-12"], || {
        let mut depot = MockDepot::new();
        let wanted = Order { id: 1, city: "Bergen".into() };
        depot.expect_ship().with(eq(wanted), always()).return_const(());
        depot.expect_reserve().return_const(true);
        depot.reserve("sku-12");
        depot.ship(&Order { id: 1, city: "Bern".into() }, false);
    });
}

#[test]
fn every_unmet_expectation_is_listed() {
    assert_reports(&["MockDepot::reserve", "MockDepot::ship", "fewer than expected"], || {
        let mut depot = MockDepot::new();
        depot.expect_reserve().once().return_const(true);
        depot.expect_ship().times(2).return_const(());
    });
}

#[test]
fn a_call_out_of_order_says_which_was_due() {
    assert_reports(&["Method sequence violation", "reserve"], || {
        let (mut depot, mut seq) = (MockDepot::new(), Sequence::new());
        depot.expect_reserve().once().in_sequence(&mut seq).return_const(true);
        depot.expect_ship().once().in_sequence(&mut seq).return_const(());
        depot.ship(&Order { id: 1, city: "Oslo".into() }, true);
    });
}

#[test]
fn a_call_with_no_expectation_says_what_to_write() {
    assert_reports(&["MockDepot::reserve(\"a\")", "expect_reserve()"], || {
        MockDepot::new().reserve("a");
    });
}

#[test]
fn an_expectation_with_no_answer_says_what_to_add() {
    assert_reports(&["returning", "bool"], || {
        let mut depot = MockDepot::new();
        depot.expect_reserve();
        depot.reserve("a");
    });
}
