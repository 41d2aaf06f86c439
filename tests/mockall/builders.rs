use super::framework::{predicate::*, *};
use std::rc::Rc;

#[automock]
trait Till {
    fn price(&self, item: u32) -> u32;
    fn label(&self, text: &str, width: usize) -> String;
    fn receipt(&self) -> Rc<u32>;
    fn scan(&self, code: Rc<u32>) -> bool;
    fn drawer(&self) -> Drawer;
    fn discount(&self) -> Option<u32>;
}

#[derive(Debug, PartialEq)]
struct Drawer;

#[test]
fn the_first_match_answers() {
    let mut till = MockTill::new();
    till.expect_price().with(eq(1)).return_const(10u32);
    till.expect_price().with(gt(0).and(lt(5))).returning(|item| item * 100);
    till.expect_price().return_const(7u8);
    assert_eq!([till.price(1), till.price(2), till.price(9)], [10, 200, 7]);
}

#[test]
fn a_used_up_expectation_is_stepped_over() {
    let mut till = MockTill::new();
    till.expect_price().never();
    till.expect_price().times(2).return_const(1u32);
    till.expect_price().once().return_const(2u32);
    assert_eq!([till.price(0), till.price(0), till.price(0)], [1, 1, 2]);
}

#[test]
fn every_kind_of_range_counts() {
    let mut till = MockTill::new();
    till.expect_price().with(eq(0)).times(1..3).return_const(0u32);
    till.expect_price().with(eq(1)).times(1..=1).return_const(1u32);
    till.expect_price().with(eq(2)).times(..2).return_const(2u32);
    till.expect_price().with(eq(3)).times(..=1).return_const(3u32);
    till.expect_price().with(eq(4)).times(1..).return_const(4u32);
    till.expect_price().with(eq(5)).times(..).return_const(5u32);
    (0..6).for_each(|item| assert_eq!(till.price(item), item));
}

#[test]
fn string_predicates_see_through_references() {
    let mut till = MockTill::new();
    till.expect_label().with(str::starts_with("a").not(), in_iter([1, 2])).return_const("other");
    till.expect_label().with(function(|text: &str| text.len() == 2), always()).return_const("two");
    till.expect_label().withf(|text: &str, width: &usize| text.len() == *width).returning(|text, _| text.into());
    assert_eq!([till.label("b", 1), till.label("ab", 1), till.label("abc", 3)], ["other", "two", "abc"]);
}

#[test]
fn a_later_matcher_or_answer_replaces_the_earlier() {
    let mut till = MockTill::new();
    till.expect_price().with(eq(1)).withf(|item| *item == 2).return_const(1u32).returning(|_| 2);
    assert_eq!(till.price(2), 2);
}

#[test]
fn return_once_moves_its_value() {
    let (mut till, drawer) = (MockTill::new(), Drawer);
    till.expect_drawer().return_once(move || drawer);
    assert_eq!(till.drawer(), Drawer);
}

#[test]
fn return_const_infers_none_and_takes_a_turbofish() {
    let mut till = MockTill::new();
    till.expect_discount().once().return_const(None);
    till.expect_discount().return_const::<u32>(5);
    assert_eq!((till.discount(), till.discount()), (None, Some(5)));
}

#[test]
fn single_threaded_forms_take_what_is_not_send() {
    let (mut till, code) = (MockTill::new(), Rc::new(5));
    let (wanted, moved) = (Rc::clone(&code), Rc::clone(&code));
    till.expect_scan().withf_st(move |code| *code == wanted).return_const(true);
    till.expect_receipt().once().return_const_st(Rc::new(1));
    till.expect_receipt().once().returning_st(|| Rc::new(2));
    till.expect_receipt().return_once_st(move || moved);
    assert!(till.scan(code));
    assert_eq!([*till.receipt(), *till.receipt(), *till.receipt()], [1, 2, 5]);
}

#[test]
fn a_function_serves_as_an_answer() {
    fn double(item: u32) -> u32 {
        item * 2
    }
    let mut till = MockTill::new();
    till.expect_price().returning(double);
    till.expect_discount().returning(Default::default);
    assert_eq!((till.price(4), till.discount()), (8, None));
}

#[test]
fn a_builder_can_be_kept_and_finished_later() {
    let mut till = MockTill::new();
    let expectation = till.expect_price();
    expectation.times(1);
    expectation.return_const(3u32);
    assert_eq!(till.price(0), 3);
}

#[test]
fn a_checkpoint_clears_the_way() {
    let mut till = MockTill::new();
    till.expect_price().once().return_const(1u32);
    till.price(0);
    till.checkpoint();
    till.expect_price().return_const(2u32);
    assert_eq!(till.price(0), 2);
}

#[test]
fn a_sequence_spans_mocks_and_takes_ranges() {
    let (mut first, mut second, mut sequence) = (MockTill::new(), MockTill::new(), Sequence::new());
    first.expect_price().times(1..4).in_sequence(&mut sequence).return_const(1u32);
    first.expect_discount().times(0..2).in_sequence(&mut sequence).return_const(None);
    second.expect_price().once().in_sequence(&mut sequence).return_const(2u32);
    first.expect_price().once().in_sequence(&mut sequence).return_const(3u32);
    assert_eq!([first.price(0), first.price(0), second.price(0), first.price(0)], [1, 1, 2, 3]);
}

fn cheap(expectation: &mut __mock_MockTill_Till::__price::Expectation) -> &mut __mock_MockTill_Till::__price::Expectation {
    expectation.return_const(1u32)
}

#[test]
fn a_helper_can_name_the_expectation() {
    let mut till = MockTill::new();
    cheap(till.expect_price()).once();
    assert_eq!(till.price(0), 1);
}

#[test]
#[should_panic(expected = "the test's own")]
fn an_unmet_count_does_not_panic_again_while_unwinding() {
    let mut till = MockTill::new();
    till.expect_price().once().return_const(1u32);
    panic!("the test's own");
}
