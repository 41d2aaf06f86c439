//! A value is converted, and goes in all of the result, in its `Ok` or in its `Err`.

use crate::failure;
use futures::FutureExt;
use mockgen::automock;
use std::{error::Error, io};

#[derive(Debug, Clone, PartialEq)]
pub enum Fault {
    Busy,
}

#[automock]
trait Link {
    fn send(&self, to: &str, body: &[u8]) -> anyhow::Result<()>;
    fn read(&self, at: u64) -> io::Result<u8>;
    fn open(&self) -> Result<u8, Fault>;
    async fn name(&self) -> Result<&str, String>;
    fn buffer(&mut self) -> io::Result<&mut Vec<u8>>;
    fn first_word<'t>(&self, text: &'t str) -> Result<&'t str, u16>;
    fn parse<T: 'static>(&self) -> Result<T, Box<dyn Error>>;
    fn connect() -> Result<usize, Fault>;
}

#[test]
fn an_error_that_is_not_clone_comes_from_a_closure() {
    let mut link = MockLink::new();
    link.expect_send().return_err(|| anyhow::anyhow!("down")).then().return_ok(());
    assert_eq!(link.send("a", b"").unwrap_err().to_string(), "down");
    assert!(link.send("a", b"").is_ok());
}

#[test]
fn a_closure_without_arguments_serves_any_number_of_them() {
    let mut link = MockLink::new();
    link.expect_read().times(2).return_err(|| io::Error::other("busy")).then().return_ok(7);
    assert_eq!([link.read(0).ok(), link.read(0).ok(), link.read(0).ok()], [None, None, Some(7)]);
}

#[test]
fn the_closure_keeps_its_state() {
    let (mut link, mut tries) = (MockLink::new(), 0);
    link.expect_parse::<u8>().return_err(move || {
        tries += 1;
        format!("try {tries}")
    });
    assert_eq!([(); 2].map(|()| link.parse::<u8>().unwrap_err().to_string()), ["try 1", "try 2"]);
}

#[test]
fn an_error_value_is_cloned_and_converted() {
    let mut link = MockLink::new();
    link.expect_open().return_err(Fault::Busy);
    link.expect_name().return_err("gone");
    link.expect_buffer().return_err(io::ErrorKind::NotFound);
    link.expect_first_word().return_err(404);
    assert_eq!([link.open(), link.open()], [Err(Fault::Busy), Err(Fault::Busy)]);
    assert_eq!(link.name().now_or_never(), Some(Err("gone".to_string())));
    assert_eq!(link.buffer().unwrap_err().kind(), io::ErrorKind::NotFound);
    assert_eq!(link.first_word(&String::from("a b")), Err(404));
}

#[test]
fn a_static_method_takes_an_error() {
    let context = MockLink::connect_context();
    context.expect().return_err(Fault::Busy).then().return_ok(3);
    assert_eq!([MockLink::connect(), MockLink::connect()], [Err(Fault::Busy), Ok(3)]);
}

#[automock]
trait Gauge {
    fn read<T: 'static>(&self) -> T;
    async fn total(&self) -> u64;
    fn limit(&self) -> &usize;
}

#[test]
fn an_integer_literal_serves_every_integer_type() {
    let mut gauge = MockGauge::new();
    macro_rules! check {
        ($($integer:ty),*) => {$(
            gauge.expect_read::<$integer>().return_const(5).then().return_const_st(6);
            assert_eq!([gauge.read::<$integer>(), gauge.read()], [5, 6]);
        )*};
    }
    check!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
    gauge.expect_total().return_const(7);
    gauge.expect_limit().return_const(8);
    assert_eq!((gauge.total().now_or_never(), gauge.limit()), (Some(7), &8));
}

#[test]
fn one_that_does_not_fit_fails_at_set_up() {
    let mut gauge = MockGauge::new();
    let report = failure(|| _ = gauge.expect_read::<u16>().return_const(70_000));
    assert!(report.contains("70000 does not fit") && report.contains("`u16`"), "{report}");
    assert!(failure(|| _ = gauge.expect_total().return_const(-1)).contains("-1 does not fit"));
    assert_eq!(gauge.control().take_failures().len(), 2);
}
