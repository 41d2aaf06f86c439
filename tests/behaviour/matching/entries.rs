//! The kinds of entry that `args!` takes, beside plain values.

use mockgen::{args, automock, matching, predicate};
use std::{io, path::Path, time::Duration};

#[derive(Debug, Clone, PartialEq)]
pub struct Order {
    id: u64,
    city: String,
    note: Option<String>,
    items: Vec<u8>,
}

fn order(id: u64) -> Order {
    Order { id, city: "Bern".into(), note: Some("fragile".into()), items: vec![1, 2, 3] }
}

#[derive(Debug)]
pub enum Event {
    Key(char, bool),
    Moved { by: (i8, i8) },
}

#[automock(record)]
trait Depot {
    fn ship(&self, order: &Order) -> bool;
    fn reship(&self, order: Option<&Order>) -> bool;
    fn label(&self, text: Option<&str>) -> bool;
    fn handle(&self, event: Event) -> bool;
    fn weigh(&self, grams: u32) -> bool;
    fn wait(&self, time: Duration) -> bool;
    fn greet(&self, name: String) -> bool;
    fn stock(&self, owned: Vec<u32>, borrowed: &[u32], names: &[&str]) -> bool;
    fn bump(&self, counter: &mut u32) -> bool;
    fn file(
        &self,
        path: impl AsRef<Path>,
        text: impl AsRef<str> + Send,
        sizes: impl AsRef<[u32]>,
    ) -> bool;
    fn rank(&self, entry: (String, u32)) -> bool;
    fn finish(&self, outcome: io::Result<String>) -> bool;
    fn fail(&self, outcome: Result<u8, String>) -> bool;
}

/// Asserts that the entries accept the first list of arguments, and reject each of the others.
macro_rules! assert_accepts {
    ($expect:ident($entries:expr), $method:ident $accepted:tt, not $($rejected:tt),+) => {{
        let mut depot = MockDepot::new();
        depot.$expect().when($entries).return_const(true);
        depot.$expect().return_const(false);
        assert!(depot.$method $accepted);
        $(assert!(!depot.$method $rejected);)+
    }};
}

#[test]
fn a_hole_makes_a_pattern() {
    assert_accepts!(expect_label(args!(Some(_))), label(Some("a")), not(None));
    assert_accepts!(expect_ship(args!(Order { id: 1, .. })), ship(&order(1)), not(&order(2)));
    assert_accepts!(expect_ship(args!(&Order { id: 1, .. })), ship(&order(1)), not(&order(2)));
    assert_accepts!(expect_rank(args!(("ann", _))), rank(("ann".into(), 1)), not(("bo".into(), 1)));
    assert_accepts!(
        expect_finish(args!(Err(_))),
        finish(Err(io::Error::other(""))),
        not(Ok("a".into()))
    );
    assert_accepts!(
        expect_handle(args!(Event::Key('q', ..))),
        handle(Event::Key('q', true)),
        not(Event::Key('w', true)),
        (Event::Moved { by: (0, 0) })
    );
    assert_accepts!(
        expect_stock(args!(vec![1, ..], [.., 2], [_, "b"])),
        stock(vec![1, 5], &[2], &["a", "b"]),
        not(vec![], &[2], &["a", "b"]),
        (vec![1], &[2, 3], &["a", "b"]),
        (vec![1], &[2], &["b"])
    );
}

#[test]
fn a_name_in_a_pattern_is_compared_and_never_binds() {
    let (id, city) = (7, String::from("Bern"));
    assert_accepts!(
        expect_ship(args!(Order { id, city: &city, note: Some(_), .. })),
        ship(&order(7)),
        not(&order(8)),
        (&Order { city: "Oslo".into(), ..order(7) })
    );
}

#[test]
fn the_parts_of_a_pattern_are_entries_again() {
    let word = String::from("frag");
    assert_accepts!(
        expect_reship(args!(Some(Order {
            id: 1..5,
            city: "Bern".into(),
            note: move |note| note.as_ref().is_some_and(|note| note.starts_with(&word)),
            items: [predicate::lt(2), ..],
        }))),
        reship(Some(&order(4))),
        not(Some(&order(5))),
        (Some(&Order { note: None, ..order(4) })),
        (None)
    );
    assert_accepts!(
        expect_ship(args!(Order { note: None, items: vec![], .. })),
        ship(&Order { note: None, items: vec![], ..order(1) }),
        not(&Order { note: None, ..order(1) })
    );
    assert_accepts!(
        expect_handle(args!(Event::Moved { by: (_, ..0) })),
        handle(Event::Moved { by: (1, -1) }),
        not(Event::Moved { by: (1, 0) })
    );
}

#[test]
fn a_range_matches_what_lies_in_it() {
    assert_accepts!(expect_weigh(args!(1..=5)), weigh(5), not(0), (6));
    let second = Duration::from_secs(1);
    assert_accepts!(expect_wait(args!(second..)), wait(second), not(second / 2));
}

#[test]
fn a_predicate_or_matching_is_an_entry() {
    assert_accepts!(expect_weigh(args!(predicate::gt(3))), weigh(4), not(3));
    assert_accepts!(expect_weigh(args!(matching!(1 | 2))), weigh(2), not(3));
    assert_accepts!(
        expect_greet(args!(predicate::str::contains("nn"))),
        greet("ann".into()),
        not("bo".into())
    );
    assert_accepts!(
        expect_label(args!(matching!(Some(text) if text.len() == 1))),
        label(Some("a")),
        not(Some(""))
    );
    assert_accepts!(
        expect_ship(args!(matching!(as Order; it if it.id == 1))),
        ship(&order(1)),
        not(&order(2))
    );
}

#[test]
fn a_function_is_an_entry() {
    fn is_first(order: &Order) -> bool {
        order.id == 1
    }

    assert_accepts!(expect_ship(args!(is_first)), ship(&order(1)), not(&order(2)));
    assert_accepts!(expect_greet(args!(str::is_empty)), greet(String::new()), not("a".into()));
    assert_accepts!(expect_weigh(args!(u32::is_power_of_two)), weigh(4), not(5));
}

/// As serde_json does, this makes a number comparable with more types than its own.
impl PartialEq<Event> for u32 {
    fn eq(&self, _: &Event) -> bool {
        false
    }
}

#[test]
fn an_empty_list_needs_no_type() {
    assert_accepts!(
        expect_stock(args!(vec![], &[], [])),
        stock(vec![], &[], &[]),
        not(vec![1], &[], &[]),
        (vec![], &[1], &[]),
        (vec![], &[], &["a"])
    );
}

#[test]
fn a_reference_to_a_local_is_copied() {
    let (first, name) = (order(1), String::from("ann"));
    let (borrowed, optional) = (name.as_str(), Some(name.clone()));
    assert_accepts!(
        expect_reship(args!(Some(&first))),
        reship(Some(&first)),
        not(Some(&order(2))),
        (None)
    );
    assert_accepts!(expect_label(args!(Some(&name))), label(Some("ann")), not(Some("bo")));
    assert_accepts!(expect_label(args!(Some(borrowed))), label(Some("ann")), not(Some("bo")));
    assert_accepts!(expect_label(args!(optional.as_deref())), label(Some("ann")), not(None));
    assert_accepts!(expect_bump(args!(&mut 1)), bump(&mut 1), not(&mut 2));
}

#[test]
fn text_matches_an_as_ref_argument() {
    assert_accepts!(
        expect_file(args!("a.txt", "hi", [1, 2])),
        file(Path::new("a.txt"), String::from("hi"), vec![1, 2]),
        not("b.txt", "hi", [1, 2]),
        ("a.txt", "ho", [1, 2]),
        ("a.txt", "hi", [1])
    );
}

#[test]
fn the_parts_of_a_tuple_or_a_result_are_compared() {
    assert_accepts!(
        expect_rank(args!(("ann", 1))),
        rank(("ann".into(), 1)),
        not(("ann".into(), 2))
    );
    assert_accepts!(
        expect_finish(args!(Ok("done"))),
        finish(Ok("done".into())),
        not(Err(io::Error::other("")))
    );
    assert_accepts!(
        expect_fail(args!(Err("lost"))),
        fail(Err("lost".into())),
        not(Err("x".into())),
        (Ok(1))
    );
}

#[test]
fn questions_take_the_same_entries() {
    let depot = MockDepot::loose();
    [1, 2, 7].into_iter().for_each(|id| _ = (depot.ship(&order(id)), depot.weigh(id as u32)));
    depot.received_ship().when(args!(Order { id: ..5, .. })).times(2);
    depot.received_weigh().when(args!(2..)).times(2);
    depot.received_weigh().when(args!(predicate::gt(2))).once();
}

#[test]
fn a_report_words_each_kind() {
    let mut depot = MockDepot::new();
    depot.expect_weigh().when(args!(1..=5)).once();
    depot.expect_weigh().when(args!(predicate::gt(3))).once();
    depot.expect_weigh().when(args!(u32::is_power_of_two)).once();
    depot.expect_weigh().when(args!(|n| *n >= 10 && *n != 12)).once();
    depot.expect_ship().when(args!(Order { id: 1, .. })).once();
    let report = depot.control().try_verify().unwrap_err();
    depot.control().reset();
    for wording in [
        "var in 1..=5",
        "var > 3",
        "u32::is_power_of_two",
        "|n| *n >= 10 && *n != 12",
        "Order { id: 1, .. }",
    ] {
        assert!(report.contains(&format!("Expectation({wording})")), "{report}");
    }
}
