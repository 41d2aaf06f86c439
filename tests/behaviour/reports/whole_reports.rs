//! Whole reports, pinned in `snapshots/`. Run with `MOCKGEN_SNAPSHOTS=overwrite` to accept changes.
use crate::failure;
use mockgen::{predicate::*, *};
use std::fmt;
use std::path::Path;

#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    id: u32,
    city: String,
}

pub struct Seal;

#[automock(record)]
pub trait Depot {
    fn reserve(&self, sku: &str) -> bool;
    fn ship(&self, order: &Order, express: bool);
    fn seal(&self, seal: Seal) -> Seal;
    fn load<T: 'static>(&self, cargo: T);
    fn show(&self, value: &dyn fmt::Debug);
    fn weigh(&self, bytes: Vec<u8>);
    fn open(code: u8) -> bool;
}

fn order(city: &str) -> Order {
    Order { id: 1, city: city.into() }
}

/// Lines are counted from the test's call, so that moving a test does not change its snapshot.
#[track_caller]
fn assert_snapshot(name: &str, test: impl FnOnce(&mut MockDepot)) {
    let start = std::panic::Location::caller().line();
    let report = failure(|| test(&mut MockDepot::new()));
    let mut pieces = report.split(concat!(file!(), ":"));
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (line, rest) =
            piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
        text += &format!(
            "test.rs:{}{rest}",
            i64::from(line.parse::<u32>().unwrap()) - i64::from(start)
        );
    }
    text.push('\n');
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("tests/behaviour/reports/snapshots/{name}.txt"));
    if std::env::var("MOCKGEN_SNAPSHOTS").is_ok_and(|mode| mode == "overwrite") {
        std::fs::write(&path, &text).unwrap();
    }
    assert_eq!(text, std::fs::read_to_string(path).unwrap(), "the report was:\n{text}");
    assert!(text.lines().count() < 50 && text.len() < 4000, "more than a screenful:\n{text}");
}

#[test]
fn mismatch() {
    assert_snapshot("mismatch", |depot| {
        depot.expect_ship().withf(|order, _| order.id == 2);
        depot.expect_ship().with(eq(order("Bergen")), always());
        depot.expect_ship().with(matching!(Order { id: 5.., .. }), eq(true));
        depot.expect_ship().once();
        depot.expect_reserve().return_const(true);
        depot.reserve("sku-12");
        depot.ship(&order("Oslo"), true);
        depot.ship(&order("Bern"), false);
    });
}

#[test]
fn no_expectation_through_dyn() {
    #[automock]
    trait Scale {
        fn weigh(&self, grams: u8) -> u8;
    }
    assert_snapshot("no_expectation_through_dyn", |_| {
        _ = (&MockScale::new() as &dyn Scale).weigh(1)
    });
}

#[test]
fn no_answer() {
    assert_snapshot("no_answer", |depot| {
        depot.expect_seal();
        depot.seal(Seal);
    });
}

#[test]
fn too_many() {
    assert_snapshot("too_many", |depot| {
        depot.expect_reserve().return_each([true, false]);
        ["a", "b", "c"].into_iter().for_each(|sku| _ = depot.reserve(sku));
    });
}

#[test]
fn another_type_argument() {
    assert_snapshot("another_type_argument", |depot| {
        depot.expect_load::<u64>();
        depot.load(1i32);
    });
}

#[test]
fn out_of_order() {
    assert_snapshot("out_of_order", |depot| {
        let mut sequence = Sequence::new();
        depot.expect_reserve().once().in_sequence(&mut sequence);
        depot.expect_ship().once().in_sequence(&mut sequence);
        depot.ship(&order("Oslo"), true);
    });
}

#[test]
fn unmet() {
    assert_snapshot("unmet", |depot| {
        depot.expect_ship().times(2);
        depot.expect_reserve().with(eq("sku-1")).once();
        depot.expect_reserve().return_const(false);
        depot.reserve("sku-l");
    });
}

#[test]
fn swallowed() {
    assert_snapshot("swallowed", |depot| {
        failure(|| _ = depot.reserve("a"));
        failure(|| _ = depot.reserve("b"));
    });
}

#[test]
fn dropped_context() {
    assert_snapshot("dropped_context", |_| {
        MockDepot::open_context().expect().return_const(true);
        MockDepot::open(1);
    });
}

#[test]
fn asked_afterwards() {
    assert_snapshot("asked_afterwards", |depot| {
        depot.expect_reserve().return_const(true);
        depot.reserve("b");
        depot.received_reserve().with(eq("a")).once();
    });
}

#[test]
fn huge_argument() {
    assert_snapshot("huge_argument", |depot| {
        let mut bytes = vec![0; 5_000_000];
        depot.expect_weigh().with(eq(bytes.clone()));
        bytes[1000] = 1;
        depot.weigh(bytes);
    });
}

#[test]
fn long_text_stays_text() {
    assert_snapshot("long_text_stays_text", |depot| {
        let start = "{}%s é ".repeat(500);
        depot.expect_reserve().with(eq(format!("{start}left")));
        depot.reserve(&format!("{start}right"));
    });
}

#[test]
fn a_thousand_candidates() {
    assert_snapshot("a_thousand_candidates", |depot| {
        (0..1000).for_each(|n| {
            _ = depot.expect_reserve().with(eq(format!("sku-{n}"))).return_const(true)
        });
        (0..100).for_each(|n| _ = depot.reserve(&format!("sku-{n}")));
        depot.reserve("sku-987x");
    });
}

#[test]
fn a_thousand_unmet() {
    assert_snapshot("a_thousand_unmet", |depot| {
        (0..1000).for_each(|n| _ = depot.expect_reserve().with(eq(n.to_string())).once());
    });
}

#[test]
fn hostile_debug() {
    struct Hostile(Option<MockDepot>);
    impl fmt::Debug for Hostile {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{}", self.0.as_ref().expect("hostile").reserve("from Debug"))
        }
    }
    assert_snapshot("hostile_debug", |depot| {
        depot.expect_show().once();
        depot.expect_show().never();
        depot.show(&Hostile(Some(depot.share())));
        depot.show(&Hostile(None));
    });
}
