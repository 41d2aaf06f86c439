//! Generated code that is wrong in a way that compiles fails cleanly, or is harmless.
//! `ui-tests/cases/glue/` has the ways that do not compile.

#![allow(dead_code, reason = "the traits are here for their mocks, which are called by hand")]

use mockgen::automock;

#[automock]
trait Depot {
    fn count(&self, count: usize);
    fn label(&self, label: String);
    fn name(&self) -> &str;
}

#[automock]
trait Scale {
    fn weigh(&self, grams: usize);
}

const LABEL: usize = 1;
const NAME: usize = 2;

fn expecting_a_label() -> MockDepot {
    let mut depot = MockDepot::new();
    depot.expect_label().withf(|label| label.ends_with('x')).returning(drop);
    depot
}

#[test]
#[should_panic(expected = "No matching expectation found")]
fn a_call_with_another_methods_number_reaches_none_of_its_closures() {
    type Method = MockDepot_methods::count::count;
    let depot = expecting_a_label();
    depot.__mockgen.call::<Method, _, _>(LABEL, (&7,), &[], &mut [], __mockgen::UNIT).answer((7,));
}

#[test]
#[should_panic(expected = "No matching expectation found")]
fn a_call_through_another_mocks_handle_reaches_none_of_its_closures() {
    type Method = MockScale_methods::weigh::weigh;
    let depot = expecting_a_label();
    depot.__mockgen.call::<Method, _, _>(LABEL, (&7,), &[], &mut [], __mockgen::UNIT).answer((7,));
}

#[test]
fn a_loan_through_another_mocks_handle_lives_as_long_as_that_handle() {
    type Method = MockDepot_methods::name::name;
    let (mut depot, scale) = (MockDepot::new(), MockScale::new());
    depot.expect_name().returning(|| String::from("north"));

    let default = __mockgen::DefaultProbe::<&str, _>::DEFAULT;
    let call = depot.__mockgen.call::<Method, _, _>(NAME, (), &[], &mut [], default);
    let name = call.reply(()).lent(&scale.__mockgen, |_, _, value| value);
    drop(depot);
    assert_eq!(name, "north");
}
