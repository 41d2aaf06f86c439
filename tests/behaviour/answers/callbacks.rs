//! Looking at arguments, keeping them, writing through them, and calling them.
use mockgen::{doubles::Property, predicate::always, *};

#[derive(Clone, Debug, PartialEq)]
pub struct Widget {
    name: String,
    price: u32,
}

#[automock]
pub trait Catalog {
    fn add(&self, widget: &Widget, notify: bool) -> u32;
    fn page(&self, number: u32, total: &mut usize) -> Vec<Widget>;
    fn query(&self, keep: &dyn Fn(&Widget) -> bool) -> Vec<Widget>;
    fn title(&self) -> String;
    fn set_title(&mut self, title: String);
}

fn widget(name: &str, price: u32) -> Widget {
    Widget { name: name.into(), price }
}

#[test]
fn a_callback_runs_beside_the_answer() {
    let spent = Property::new(0);
    let seen = spent.clone();
    let mut catalog = MockCatalog::new();
    catalog.expect_add().inspect(move |w, _| seen.update(|sum| *sum += w.price)).return_const(1u32);
    assert_eq!(catalog.add(&widget("cog", 4), true) + catalog.add(&widget("nut", 3), true), 2);
    assert_eq!(spent.get(), 7);
}

#[test]
fn arguments_are_kept_for_later() {
    let mut catalog = MockCatalog::new();
    let names = catalog.expect_add().return_const(0u32).capture(|w, _| w.name.clone());
    assert!(names.is_empty());
    catalog.add(&widget("cog", 4), true);
    catalog.add(&widget("nut", 3), false);
    assert_eq!(names.to_vec(), ["cog", "nut"]);
}

#[test]
fn a_pattern_picks_the_answer() {
    let mut catalog = MockCatalog::new();
    catalog.expect_add().with(matching!(Widget { price: 0..=9, .. }), always()).return_const(1u32);
    catalog.expect_add().return_const(2u32);
    assert_eq!((catalog.add(&widget("a", 5), true), catalog.add(&widget("b", 50), true)), (1, 2));
}

#[test]
fn an_answer_fills_an_out_parameter() {
    let mut catalog = MockCatalog::new();
    catalog.expect_page().returning(|_, total| {
        *total = 31;
        Vec::new()
    });
    let mut total = 0;
    catalog.page(1, &mut total);
    assert_eq!(total, 31);
}

#[test]
fn a_closure_argument_is_matched_by_what_it_does_and_run_on_fake_rows() {
    let rows = [widget("cog", 4), widget("gear", 40)];
    let mut catalog = MockCatalog::new();
    catalog.expect_query().withf(|keep| keep(&widget("free", 0))).returning(|_| Vec::new());
    catalog
        .expect_query()
        .returning(move |keep| rows.iter().filter(|w| keep(w)).cloned().collect());
    assert_eq!(catalog.query(&|w| w.price < 10), []);
    assert_eq!(catalog.query(&|w| w.price > 10), [widget("gear", 40)]);
}

#[test]
fn a_getter_and_a_setter_share_a_value() {
    let title = Property::new("draft".to_owned());
    let mut catalog = MockCatalog::new();
    catalog.expect_title().return_from(&title);
    catalog.expect_set_title().store_in(&title);
    catalog.set_title("spring".into());
    assert_eq!((catalog.title(), title.get()), ("spring".into(), "spring".into()));
    title.set("autumn".into());
    assert_eq!(catalog.title(), "autumn");
}
