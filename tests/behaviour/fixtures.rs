//! `inject`: fixtures, and loose mocks that return mocks.
use mockgen::{doubles::Fixture, *};
use std::rc::Rc;
use std::sync::Arc;

#[automock(inject)]
pub trait Rule {
    fn score(&self) -> u8;
}

#[automock(inject, type Key = u8;)]
#[async_trait::async_trait]
pub trait Index: Send + Sync {
    type Key;

    fn rule(&self, key: Self::Key) -> Result<Arc<dyn Rule + Send + Sync>, String>;
    fn lent(&self) -> &dyn Rule;
    fn limit(&self) -> &u8;
    async fn all(&self) -> Vec<u8>;
    fn receipt(&self) -> Receipt;
}

pub struct Receipt;

struct Fixed(u8);

impl Rule for Fixed {
    fn score(&self) -> u8 {
        self.0
    }
}

#[test]
fn every_pointer_shares_the_one_mock() {
    let mut fixture = Fixture::new();
    fixture.mock::<MockRule>().expect_score().times(4).return_const(1);
    let total = fixture.build(
        |a: Box<dyn Rule>, b: Rc<dyn Rule>, c: Arc<dyn Rule + Send + Sync>, d: MockRule| {
            a.score() + b.score() + c.score() + d.score()
        },
    );
    assert_eq!(total, 4);
}

#[test]
fn what_was_provided_wins_and_a_vec_holds_several() {
    let mut fixture = Fixture::new();
    fixture.provide::<Arc<dyn Rule>>(Arc::new(Fixed(1))).provide(1u8).provide(2u8);
    fixture.provide::<Vec<Box<dyn Rule>>>(vec![Box::new(Fixed(3)), Box::new(Fixed(4))]);
    let scores = fixture.build(|one: Arc<dyn Rule>, all: Vec<Box<dyn Rule>>, n: u8| {
        [one.score(), all[1].score(), n]
    });
    assert_eq!(scores, [1, 4, 2]);
    assert_eq!(fixture.build(|one: Arc<dyn Rule>, n: u8| one.score() + n), 3);
    assert!(crate::failure(|| fixture.build(|_: Vec<Box<dyn Rule>>| ())).contains("provide_cloned"));
    assert_eq!(
        fixture.provide_cloned(vec![1u8]).build(|a: Vec<u8>, b: Vec<u8>| a.len() + b.len()),
        2
    );
}

#[test]
#[should_panic(expected = "nothing fills a parameter of type `Receipt`")]
fn an_unknown_parameter_is_named() {
    Fixture::new().build(|_: Receipt| ());
}

#[test]
#[should_panic(expected = "fewer than expected")]
fn a_fixture_verifies_its_mocks() {
    Fixture::new().mock::<MockRule>().expect_score().once();
}

#[test]
fn a_loose_mock_makes_up_what_it_can_and_names_what_it_cannot() {
    let index = Fixture::new().build(|index: Box<dyn Index<Key = u8>>| index);
    assert_eq!((index.rule(1).unwrap().score(), index.lent().score(), *index.limit()), (0, 0, 0));
    assert_eq!(futures::executor::block_on(index.all()), []);
    assert!(crate::failure(|| _ = index.receipt()).contains("`Receipt` has no default"));
}

#[test]
fn wide_numbers_and_boxed_text_and_paths_serve_several_parameters() {
    fn serves_two<T: Clone + PartialEq + std::fmt::Debug + 'static>(value: T) {
        let pair = Fixture::new().provide(value.clone()).build(|one: T, two: T| [one, two]);
        assert_eq!(pair, [value.clone(), value]);
    }
    serves_two(u128::MAX);
    serves_two(i128::MIN);
    serves_two(Box::<str>::from("text"));
    serves_two(std::sync::Arc::<str>::from("text"));
    serves_two(std::path::Path::new("path"));
}
