#![allow(clippy::needless_lifetimes)]

use super::framework::{predicate::*, *};
use std::borrow::Cow;
use std::cell::Cell;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
struct Window<'a>(&'a u32);

#[automock]
trait Shelf {
    fn number(&self) -> &u32;
    fn text(&self) -> &str;
    fn bytes(&self) -> &[u8];
    fn path(&self) -> &Path;
    fn os(&self) -> &OsStr;
    fn c(&self) -> &CStr;
    fn shown(&self) -> &dyn Display;
    fn cell(&self) -> &Cell<u8>;
    fn forever(&self) -> &'static str;
    fn maybe<'a>(&'a self) -> Option<&'a u32>;
    fn window(&self) -> Window<'_>;
    fn cow(&self) -> Cow<'_, str>;
    fn number_mut(&mut self, seed: u32) -> &mut u32;
    fn text_mut(&mut self) -> &mut str;
    fn bytes_mut(&mut self) -> &mut [u8];
    fn shown_mut(&mut self) -> &mut dyn Display;
}

#[test]
fn a_reference_is_lent_from_its_owned_form() {
    let mut shelf = MockShelf::new();
    shelf.expect_number().return_const(1);
    shelf.expect_text().return_const("a".into());
    shelf.expect_bytes().return_const(vec![2]);
    shelf.expect_path().return_const(PathBuf::from("p"));
    shelf.expect_os().return_const(OsString::from("o"));
    shelf.expect_c().return_const(CString::from(c"c"));
    shelf.expect_shown().return_const(Box::new(3));
    assert_eq!((*shelf.number(), shelf.text(), shelf.bytes()), (1, "a", &[2][..]));
    assert_eq!((shelf.path(), shelf.os(), shelf.c()), (Path::new("p"), OsStr::new("o"), c"c"));
    assert_eq!(shelf.shown().to_string(), "3");
}

#[test]
fn a_lent_cell_keeps_its_state() {
    let mut shelf = MockShelf::new();
    shelf.expect_cell().return_const(Cell::new(1));
    shelf.expect_text().return_const("a".into());
    shelf.cell().set(2);
    assert_eq!(shelf.cell().get(), 2);
}

#[test]
fn a_static_value_serves_a_shorter_lifetime() {
    let mut shelf = MockShelf::new();
    shelf.expect_forever().return_const("s");
    shelf.expect_maybe().once().return_const(Some(&1));
    shelf.expect_maybe().return_const(None);
    shelf.expect_window().return_const(Window(&2));
    shelf.expect_cow().returning(|| Cow::Borrowed("c"));
    assert_eq!((shelf.forever(), shelf.maybe(), shelf.maybe()), ("s", Some(&1), None));
    assert_eq!((shelf.window(), shelf.cow()), (Window(&2), "c".into()));
}

#[test]
fn a_variable_keeps_what_is_written_to_it() {
    let mut shelf = MockShelf::new();
    shelf.expect_number_mut().with(eq(0)).return_var(1);
    shelf.expect_number_mut().returning(|seed| seed * 2);
    shelf.expect_text_mut().return_var("a".to_owned());
    shelf.expect_bytes_mut().returning(|| vec![0]);
    shelf.expect_shown_mut().returning(|| Box::new(5));
    *shelf.number_mut(0) += 1;
    shelf.text_mut().make_ascii_uppercase();
    assert_eq!([*shelf.number_mut(0), *shelf.number_mut(4), shelf.bytes_mut().len() as u32], [2, 8, 1]);
    assert_eq!([shelf.text_mut().to_owned(), shelf.shown_mut().to_string()], ["A", "5"]);
}

#[automock]
trait Reader {
    fn fill(&self, buffer: &mut [u8], count: &mut usize);
    fn show(&self, value: &dyn Debug) -> String;
    fn look<'a>(&self, window: Window<'a>) -> u32;
    fn pinned(&self, name: &'static str) -> &'static str;
    fn list(&self, names: Vec<&'static str>) -> usize;
}

#[test]
fn reference_arguments() {
    let mut reader = MockReader::new();
    reader.expect_fill().with(eq(vec![0, 0]), eq(0)).returning(|buffer, count| (buffer[0], *count) = (7, 1));
    reader.expect_show().with(always()).returning(|value| format!("{value:?}"));
    reader.expect_look().withf(|window| *window.0 == 3).returning(|window| *window.0);
    reader.expect_pinned().with(eq("a")).returning(|name| name);
    reader.expect_list().with(eq(vec!["a"])).returning(|names| names.len());
    let (mut buffer, mut count, local) = ([0, 0], 0, 3);
    reader.fill(&mut buffer, &mut count);
    assert_eq!((buffer, count, reader.show(&&local), reader.look(Window(&local))), ([7, 0], 1, "3".into(), 3));
    assert_eq!((reader.pinned("a"), reader.list(vec!["a"])), ("a", 1));
}

#[automock]
trait Outlet {
    fn sender(&self) -> &std::sync::mpsc::Sender<u8>;
}

#[test]
fn a_checkpoint_drops_what_was_lent() {
    let (mut outlet, (sender, receiver)) = (MockOutlet::new(), std::sync::mpsc::channel());
    outlet.expect_sender().return_const(sender);
    outlet.sender().send(1).unwrap();
    outlet.checkpoint();
    assert_eq!([receiver.try_recv(), receiver.try_recv()], [Ok(1), Err(std::sync::mpsc::TryRecvError::Disconnected)]);
}
