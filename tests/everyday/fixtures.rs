//! The parameters that a fixture fills, and the values that an `auto` fixture makes up.
use mockgen::{automock, doubles::Fixture};
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};

#[automock(inject)]
trait Gauge {
    fn level(&self) -> u8;
}

struct Panel<'a>(&'a dyn Gauge);
struct Desk(Arc<Mutex<dyn Gauge>>);

#[test]
fn a_borrowed_object_is_filled() {
    let mut fixture = Fixture::new();
    assert_eq!(fixture.build(Panel).0.level(), 0);
}

#[test]
fn an_object_in_a_mutex_is_filled() {
    let mut fixture = Fixture::new();
    assert_eq!(fixture.build(Desk).0.lock().unwrap().level(), 0);
}

#[test]
fn objects_in_other_cells_share_the_fixtures_mock() {
    let mut fixture = Fixture::new();
    fixture.mock::<MockGauge>().expect_level().return_const(4);
    let locked = fixture.build(|gauge: Arc<RwLock<dyn Gauge>>| gauge);
    let local = fixture.build(|gauge: Rc<RefCell<dyn Gauge>>| gauge);
    assert_eq!((locked.read().unwrap().level(), local.borrow().level()), (4, 4));
}

#[test]
fn an_option_and_a_vec_of_pointers_share_the_fixtures_mock() {
    let mut fixture = Fixture::new();
    fixture.mock::<MockGauge>().expect_level().return_const(4);
    let spare = fixture.build(|spare: Option<Arc<dyn Gauge>>| spare);
    let all = fixture.build(|all: Vec<Box<dyn Gauge>>| all);
    assert_eq!((spare.unwrap().level(), all[0].level()), (4, 4));
}

#[automock(inject)]
trait Shelf<T: 'static> {
    fn first(&self) -> Option<T>;
}

struct Pantry(Arc<dyn Shelf<u8>>);

#[test]
fn a_generic_trait_is_filled_once_the_fixture_owns_its_mock() {
    let mut fixture = Fixture::new();
    fixture.mock::<MockShelf<u8>>().expect_first().return_const(Some(3));
    assert_eq!(fixture.build(Pantry).0.first(), Some(3));
}

#[automock(inject)]
trait Tax {
    fn rate(&self) -> u32;
}

#[automock(inject)]
trait Office {
    fn tax(&self) -> Box<dyn Tax>;
}

struct Shop(String, String, u32, Arc<dyn Office>);

#[test]
fn an_auto_fixture_makes_up_values_and_its_mocks_return_each_other() {
    let mut fixture = Fixture::auto();
    fixture.mock::<MockTax>().expect_rate().return_const(20u32);
    let Shop(name, street, number, office) = fixture.build(Shop);
    assert!(!name.is_empty() && name != street && number != 0);
    assert_eq!(office.tax().rate(), 20);
}

#[derive(Debug, PartialEq)]
struct Backup(PathBuf, PathBuf, u64, u64, String);

#[test]
fn made_up_values_are_distinct_and_repeatable() {
    let backup = Fixture::auto().build(Backup);
    assert!(backup.0 != backup.1 && backup.2 != backup.3, "{backup:?}");
    assert_eq!(Fixture::auto().build(Backup), backup);
}

#[test]
fn a_provided_value_wins_over_a_made_up_one() {
    let mut fixture = Fixture::auto();
    fixture.provide(8080u16);
    assert_eq!(fixture.build(|port: u16| port), 8080);
}
