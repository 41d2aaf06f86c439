//! Lifetimes in arguments: elided inside types, `'_`, unspelt, several, invariant, higher-ranked.
use async_trait::async_trait;
use futures::executor::block_on;
use mockgen::{predicate::*, *};
use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;
use std::fmt::{self, Formatter};

pub struct Pair<'a, 'b>(&'a str, &'b str);
pub struct Slot<'a>(Cell<&'a str>);

pub trait Visitor<'de> {
    fn text(&self) -> &'de str;
}

impl<'de> Visitor<'de> for &'de str {
    fn text(&self) -> &'de str {
        self
    }
}

#[automock]
pub trait Desk {
    fn show(&self, f: &mut Formatter) -> fmt::Result;
    fn pair(&self, pair: &mut Pair, extra: Option<&mut Pair<'_, '_>>) -> usize;
    fn slot(&self, slot: Slot, count: u8) -> usize;
    fn cow(&self, text: Cow<str>, count: u8) -> usize;
    fn headers(&self, url: &str, headers: &[(&str, &str)], map: &HashMap<&str, &str>) -> usize;
    fn push<'a>(&self, into: &mut Vec<&'a str>, item: &'a str);
    fn ranked(
        &self,
        f: &dyn for<'x> Fn(&'x str) -> &'x str,
        g: for<'x> fn(&'x u8) -> &'x u8,
    ) -> String;
    fn visit(&self, visitor: &dyn Visitor, boxed: Box<dyn fmt::Debug + '_>) -> String;
    fn outlives<'a, 'b: 'a>(&self, short: &'a str, long: &'b str) -> usize;
    fn patterns(&self, _: u8, (a, b): (u8, u8), mut rest: &[u8]) -> usize {
        rest = &rest[1..];
        usize::from(a + b) + rest.len()
    }
}

#[test]
fn an_unspelt_lifetime_under_mut() {
    struct Shown(MockDesk);
    impl fmt::Display for Shown {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            self.0.show(f)
        }
    }
    let mut desk = MockDesk::new();
    desk.expect_show().with(always()).returning(|f| f.write_str("desk"));
    assert_eq!(Shown(desk).to_string(), "desk");
}

#[test]
fn two_unspelt_lifetimes_stay_apart() {
    let (mut desk, local) = (MockDesk::new(), String::from("ab"));
    desk.expect_pair().withf(|pair, extra| pair.0 == "ab" && extra.is_none()).returning(
        |pair, _| {
            pair.1 = "longer";
            pair.1.len()
        },
    );
    assert_eq!(desk.pair(&mut Pair(&local, "c"), None), 6);
}

#[test]
fn predicates_work_beside_hidden_lifetimes() {
    let (mut desk, local) = (MockDesk::new(), String::from("ab"));
    desk.expect_slot().with(always(), eq(1)).returning(|slot, _| slot.0.get().len());
    desk.expect_cow()
        .with(matching!(as Cow<str>; Cow::Borrowed(_)), eq(2))
        .returning(|text, _| text.len());
    desk.expect_headers()
        .with(eq("url"), always(), always())
        .returning(|_, headers, map| headers.len() + map.len());
    assert_eq!((desk.slot(Slot(Cell::new(&local)), 1), desk.cow(local.as_str().into(), 2)), (2, 2));
    assert_eq!(desk.headers("url", &[(&local, "b")], &HashMap::new()), 1);
}

#[test]
fn named_and_higher_ranked_lifetimes() {
    let (mut desk, local, mut list) = (MockDesk::new(), String::from("ab"), Vec::new());
    desk.expect_push().returning(|into, item| into.push(item));
    desk.expect_ranked().returning(|f, g| format!("{}{}", f("xy"), g(&1)));
    desk.expect_visit().returning(|visitor, boxed| format!("{}{boxed:?}", visitor.text()));
    desk.expect_outlives()
        .with(eq("a"), always())
        .returning(|short, long| short.len() + long.len());
    desk.push(&mut list, &local);
    assert_eq!((list, desk.ranked(&|text| &text[1..], |n| n)), (vec!["ab"], "y1".into()));
    assert_eq!(
        (desk.visit(&local.as_str(), Box::new(&local)), desk.outlives("a", &local)),
        ("ab\"ab\"".into(), 3)
    );
}

#[test]
fn patterns_are_left_to_the_provided_body() {
    assert_eq!(MockDesk::partial().patterns(0, (1, 2), &[0, 0]), 4);
}

#[automock]
#[async_trait]
pub trait Mailbox {
    async fn send(&self, to: Option<&str>, pair: Pair<'_, '_>, out: &mut Vec<u8>) -> usize;
    async fn head<'a>(&self, text: &'a str) -> &'a str;
    async fn name(&self) -> &str;
    async fn find(&self, key: &str) -> Option<&str>;
}

#[test]
fn under_async_trait() {
    let (mut mailbox, local) = (MockMailbox::new(), String::from("ab"));
    mailbox.expect_send().returning(|to, pair, _| to.map_or(0, str::len) + pair.1.len());
    mailbox.expect_head().returning(|text| &text[..1]);
    mailbox.expect_name().return_const("box".into());
    mailbox.expect_find().return_const(Some("found".into()));
    block_on(async {
        assert_eq!(mailbox.send(Some(&local), Pair("", &local), &mut Vec::new()).await, 4);
        assert_eq!(
            (mailbox.head(&local).await, mailbox.name().await, mailbox.find("").await),
            ("a", "box", Some("found"))
        );
    });
}
