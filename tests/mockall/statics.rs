//! mockall's static expectations are global, so no two tests here share a method.

use super::framework::*;

#[automock]
trait Factory {
    fn build(size: u8) -> Self;
    fn size(&self) -> u8;
    fn parse<T: 'static>(text: &str) -> Option<T>;
    fn name() -> &'static str;
    fn version() -> u8;
    fn twice() -> u8;
    fn unmet();
    fn with_callback<F: Fn(u8) -> u8 + 'static>(f: F) -> u8;
}

#[test]
fn a_mock_checkpoint_leaves_the_context_alone() {
    let context = MockFactory::build_context();
    context.expect().times(2).returning(|size| {
        let mut factory = MockFactory::new();
        factory.expect_size().return_const(size);
        factory
    });
    MockFactory::build(1).checkpoint();
    assert_eq!(MockFactory::build(2).size(), 2);
}

#[test]
fn a_generic_static_method() {
    let context = MockFactory::parse_context();
    context.expect::<u8>().returning(|text| text.parse().ok());
    context.expect::<bool>().return_const(None);
    assert_eq!((MockFactory::parse::<u8>("4"), MockFactory::parse::<bool>("4")), (Some(4), None));
}

fn named(name: &'static str) -> __mock_MockFactory_Factory::__name::Context {
    let context = MockFactory::name_context();
    let mut expectation: __mock_MockFactory_Factory::__name::ExpectationGuard<'_> = context.expect();
 expectation.return_const(name);
 drop(expectation);
    context
}

#[test]
fn a_context_from_a_helper_serves_other_threads() {
    let _context = named("a");
    assert_eq!(std::thread::spawn(MockFactory::name).join().unwrap(), "a");
}

#[test]
fn a_context_checkpoint_clears_the_way() {
    let context = MockFactory::version_context();
    context.expect().return_const(1);
    context.checkpoint();
    let mut expectation = context.expect();
    expectation.return_const(2);
    drop(expectation);
    assert_eq!(MockFactory::version(), 2);
}

#[test]
fn two_contexts_share_their_expectations() {
    let first = MockFactory::twice_context();
    first.expect().once().return_const(1);
    let second = MockFactory::twice_context();
    second.expect().once().return_const(2);
    assert_eq!((MockFactory::twice(), MockFactory::twice()), (1, 2));
}

#[test]
#[should_panic(expected = "MockFactory::unmet: Expectation(<anything>) called 0 time(s)")]
fn a_context_verifies_when_dropped() {
    let context = MockFactory::unmet_context();
    context.expect().once().return_const(());
}

#[test]
fn a_static_method_takes_a_closure() {
    let context = MockFactory::with_callback_context();
    context.expect().returning(|f| f(2));
    assert_eq!(MockFactory::with_callback(|n| n + 1), 3);
}
