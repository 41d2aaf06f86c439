//! Results that borrow from the mock, from an argument, or from the trait's own lifetime.
use futures::executor::block_on;
use futures::future::BoxFuture;
use futures::stream::{self, BoxStream, StreamExt};
use mockgen::*;
use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::{Display, Write};
use std::io;
use std::pin::Pin;

#[derive(Debug, PartialEq)]
pub struct Row(u8);
pub struct View<'a>(&'a str);
pub type Rows<'a> = Box<dyn Iterator<Item = &'a Row> + 'a>;

#[automock(invariant(Rows))]
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
pub trait Table {
    fn row(&self) -> Option<&Row>;
    fn rows(&self) -> Vec<&Row>;
    fn both(&self) -> (&str, u8, Option<&[u8]>);
    fn found(&self) -> Result<Option<&Row>, &str>;
    fn bytes(&self) -> io::Result<&[u8]>;
    fn shown(&self) -> Option<&dyn Display>;
    fn row_mut(&mut self) -> Option<&mut Row>;
    fn writer(&mut self) -> Result<&mut dyn Write, u8>;
    fn pinned(self: Pin<&mut Self>) -> &mut Row;
    fn cow(&self) -> Cow<str>;
    fn view(&self) -> View;
    fn iter(&self, from: &str) -> Box<dyn Iterator<Item = &Row> + '_>;
    fn aliased(&self) -> Rows<'_>;
    fn stream(&self) -> BoxStream<'_, &str>;
    fn future(&self, key: &str) -> BoxFuture<'_, u8>;
    fn cell(&self) -> Cell<&str>;
}

#[test]
fn return_const_takes_the_owned_form() {
    let mut table = MockTable::new();
    table.expect_row().once().return_const(Some(Row(1)));
    table.expect_row().return_const(None);
    table.expect_rows().return_const(vec![Row(1), Row(2)]);
    table.expect_both().return_const(("a".into(), 1, Some(vec![2])));
    table.expect_found().once().return_const(Ok(Some(Row(3))));
    table.expect_found().return_const(Err("gone".into()));
    table.expect_shown().return_const(Some(Box::new(4)));
    assert_eq!(
        (table.row(), table.row(), table.rows()),
        (Some(&Row(1)), None, vec![&Row(1), &Row(2)])
    );
    assert_eq!(table.both(), ("a", 1, Some(&[2][..])));
    assert_eq!((table.found(), table.found()), (Ok(Some(&Row(3))), Err("gone")));
    assert_eq!(table.shown().unwrap().to_string(), "4");
}

#[test]
fn an_error_that_cannot_be_cloned_does_not_stop_lending() {
    let mut table = MockTable::new();
    table
        .expect_bytes()
        .returning(|| Err(io::ErrorKind::Other.into()))
        .then()
        .return_const(Ok(b"ab".into()));
    assert!(table.bytes().is_err());
    assert_eq!(table.bytes().unwrap(), b"ab");
}

#[test]
#[should_panic(expected = "returning(|..| Err(..))")]
fn an_error_that_cannot_be_cloned_is_no_constant() {
    MockTable::new().expect_bytes().return_const(Err(io::ErrorKind::Other.into()));
}

#[test]
fn a_nested_mut_keeps_its_writes() {
    let mut table = MockTable::new();
    table.expect_row_mut().return_const(Some(Row(1)));
    table.expect_writer().return_var(Ok(Box::new(String::new())));
    table.expect_pinned().return_var(Row(5));
    table.row_mut().unwrap().0 += 1;
    Pin::new(&mut table).pinned().0 += 1;
    assert_eq!(table.row_mut(), Some(&mut Row(2)));
    assert_eq!(Pin::new(&mut table).pinned(), &mut Row(6));
    assert_eq!(table.writer().unwrap().write_str("a"), Ok(()));
}

#[test]
fn types_with_a_lifetime_of_their_own() {
    let mut table = MockTable::new();
    table.expect_cow().return_const(String::from("owned"));
    table.expect_view().returning(|| View("view"));
    table.expect_iter().returning(|_| Box::new([Row(1)].iter()));
    table.expect_aliased().returning(|| Box::new([Row(1), Row(2)].iter()));
    table.expect_stream().returning(|| stream::iter(["a"]).boxed());
    table.expect_future().returning_async(|key| std::future::ready(key.len() as u8));
    table.expect_cell().returning(|| Cell::new("cell"));
    assert_eq!((table.cow(), table.view().0, table.cell().get()), ("owned".into(), "view", "cell"));
    assert_eq!((table.iter("").count(), table.aliased().count()), (1, 2));
    assert_eq!(
        (block_on(table.stream().collect::<Vec<_>>()), block_on(table.future("ab"))),
        (vec!["a"], 2)
    );
}

#[automock]
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
pub trait Text {
    fn words<'t>(&self, text: &'t str) -> Vec<&'t str>;
    fn split<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str>;
    fn either<'a>(&'a self, text: &'a str) -> &'a str;
    fn mixed<'t>(&self, text: &'t str) -> (&'t str, &str);
    fn tidy<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, Row>;
    fn last<'b>(&self, bytes: &'b mut [u8]) -> Option<&'b mut u8>;
    fn trim(text: &str) -> &str;
    fn view(text: &str, skip: usize) -> Option<View>;
}

#[test]
fn from_an_argument() {
    let (mut text, local, mut bytes) = (MockText::new(), String::from("a b"), [1]);
    text.expect_words().returning(|text| text.split(' ').collect());
    text.expect_split().returning(|text| Box::new(text.split(' ')));
    text.expect_either().returning(|text| &text[2..]).then().return_const("own".into());
    text.expect_mixed().returning(|text| (text, "own"));
    text.expect_tidy().returning(|text| Ok(text.into()));
    text.expect_last().returning(|bytes| bytes.last_mut());
    *text.last(&mut bytes).unwrap() = 2;
    assert_eq!((text.words(&local), text.split(&local).count(), bytes), (vec!["a", "b"], 2, [2]));
    assert_eq!(
        (text.either(&local), text.either(&local), text.mixed(&local)),
        ("b", "own", ("a b", "own"))
    );
    assert_eq!(text.tidy(&local), Ok("a b".into()));
}

#[test]
fn from_a_static_methods_argument() {
    let (trim, view, local) =
        (MockText::trim_context(), MockText::view_context(), String::from(" a"));
    trim.expect().once().return_const("constant");
    trim.expect().returning(|text| text.trim());
    view.expect().returning(|text, skip| Some(View(&text[skip..])));
    assert_eq!(
        (MockText::trim(&local), MockText::trim(&local), MockText::view(&local, 1).unwrap().0),
        ("constant", "a", "a")
    );
}

#[automock]
pub trait Parser<'de, T> {
    fn rest(&self) -> &'de str;
    fn token(&mut self, input: &'de str) -> Option<View<'de>>;
    fn echo(&self, value: &'de T) -> &'de T;
    fn get(&self) -> Option<&T>;
    fn parse(input: &'de str) -> View<'de>;
}

#[test]
fn from_the_traits_own_lifetime() {
    let (local, number, parse) = (String::from("ab"), 3, MockParser::<u8>::parse_context());
    let mut parser = MockParser::<u8>::new();
    parser.expect_rest().return_const("rest");
    parser.expect_token().returning(|input| Some(View(&input[1..])));
    parser.expect_echo().returning(|value| value);
    parser.expect_get().return_const(Some(4));
    parse.expect().returning(|input| View(input));
    assert_eq!(
        (parser.rest(), parser.token(&local).unwrap().0, *parser.echo(&number)),
        ("rest", "b", 3)
    );
    assert_eq!((parser.get(), MockParser::<u8>::parse(&local).0), (Some(&4), "ab"));
}

#[automock]
pub trait Request {
    fn header(&mut self, name: &str) -> &mut Self;
    fn log(&self) -> &Self;
    fn timeout(self, seconds: u8) -> Self;
    fn send(&self) -> u16;
}

#[test]
fn a_builder_chain_returns_the_mock_itself() {
    let mut request = MockRequest::new();
    request.expect_header().times(2);
    request.expect_log().return_self();
    request.expect_timeout().once();
    request.expect_send().return_const(200u16);
    assert_eq!(request.timeout(1).header("a").header("b").log().send(), 200);
    assert_eq!(MockRequest::loose().header("a").send(), 0);
}

#[automock(type Item<'x> = &'x mut [u8]; type Guard<'x, T> = Option<&'x T>;)]
pub trait Windows {
    type Item<'a>
    where
        Self: 'a;
    type Guard<'a, T>
    where
        T: 'a;

    fn next(&mut self) -> Option<Self::Item<'_>>;
    fn guard<'a, T: 'static>(&self, value: &'a T) -> Self::Guard<'a, T>;
}

#[test]
fn lending_gats() {
    let mut windows = MockWindows::new();
    windows.expect_next().return_each([Some(vec![1, 2]), None]);
    windows.expect_guard::<u8>().returning(|value| Some(value));
    assert_eq!(windows.next(), Some(&mut [1, 2][..]));
    assert_eq!((windows.next().is_none(), windows.guard(&1u8)), (true, Some(&1)));
}
