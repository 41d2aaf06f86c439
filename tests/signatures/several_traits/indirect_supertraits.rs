//! Traits that `Self` has through a `where` clause, or through a supertrait's own supertrait.
use mockgen::*;

#[automock]
trait Badge {
    fn number(&self) -> u32;
}

#[automock(extends(Badge))]
trait Door
where
    Self: Badge,
{
    fn opens(&self, floor: u8) -> bool;
}

#[test]
fn a_supertrait_in_a_where_clause_is_extended() {
    let mut door = MockDoor::new();
    door.expect_number().return_const(5u32);
    door.expect_opens().return_const(true);
    assert_eq!((door.number(), door.opens(2)), (5, true));
}

#[automock(extends(Badge, Clone))]
trait Lift: Clone
where
    Self: Badge + Send,
{
    fn floor(&self) -> u8;
}

#[test]
fn supertraits_may_be_in_both_places() {
    let mut lift = MockLift::new();
    lift.expect_number().return_const(5u32);
    lift.expect_floor().return_const(2);
    let clone = lift.clone();
    assert_eq!((clone.number(), lift.floor()), (5, 2));
}

trait Faulty {
    type Fault;
}

#[automock]
trait Tap: Faulty {
    fn drip(&mut self) -> Result<u8, Self::Fault>;
}

impl Faulty for MockTap {
    type Fault = String;
}

#[automock(extends(Tap))]
trait Hose: Tap {
    fn gush(&mut self) -> Result<u32, Self::Fault>;
}

impl Faulty for MockHose {
    type Fault = String;
}

#[test]
fn an_associated_type_comes_from_a_supertraits_supertrait() {
    let mut hose = MockHose::new();
    hose.expect_drip().return_const(Ok(1));
    hose.expect_gush().return_const(Err("dry".to_owned()));
    assert_eq!((hose.drip(), hose.gush()), (Ok(1), Err("dry".into())));
}

trait Risky {
    type Mishap;
}

#[automock]
trait Seedling {
    fn sprout(&mut self) -> Result<u8, Self::Mishap>
    where
        Self: Risky;
    fn survives(&self, mishap: Self::Mishap) -> bool
    where
        Self: Risky;
}

impl Risky for MockSeedling {
    type Mishap = String;
}

#[test]
fn a_results_type_comes_from_the_methods_where_clause() {
    let mut seedling = MockSeedling::new();
    seedling.expect_sprout().returning(|| Ok(4));
    assert_eq!(seedling.sprout(), Ok(4));
}

#[test]
fn an_arguments_type_comes_from_the_methods_where_clause() {
    let mut seedling = MockSeedling::new();
    seedling.expect_survives().returning(|mishap| mishap == "rain");
    assert!(seedling.survives("rain".to_owned()));
}
