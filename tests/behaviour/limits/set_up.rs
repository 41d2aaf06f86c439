//! Set-ups that do not mean what they seem to.

use mockgen::{args, automock, mock};
use std::io::{self, Write};
use std::panic::catch_unwind;
use std::thread;

#[automock]
trait Meter {
    fn read(&self, channel: u32) -> u32;
    fn beat(&self);
}

mock! { #[automock(extends(io::Write))] Log {} }

#[test]
fn never_after_then_only_ends_an_override_and_replacing_forbids_more() {
    let mut meter = MockMeter::new();
    meter.expect_beat();
    meter.expect_beat().overriding().once().then().never();
    meter.beat();
    meter.beat();

    meter.expect_beat().replacing().once();
    meter.beat();
    assert!(catch_unwind(|| meter.beat()).is_err());
    assert_eq!(meter.control().take_failures().len(), 1);
}

#[test]
fn a_half_built_chain_takes_a_call_unless_its_matcher_comes_first() {
    let mut meter = MockMeter::loose();
    let poller = meter.share();
    let poll = || thread::scope(|scope| scope.spawn(|| poller.read(1)).join().unwrap());

    let chain = meter.expect_read().return_const(7);
    assert_eq!(poll(), 7);
    chain.when(args!(2));

    let chain = meter.expect_read().when(args!(3));
    assert_eq!(poll(), 0);
    chain.return_const(8);
}

#[test]
fn a_loose_writer_takes_no_bytes_until_it_is_told_to() {
    let mut log = MockLog::loose();
    assert_eq!(writeln!(log, "hello").unwrap_err().kind(), io::ErrorKind::WriteZero);

    log.expect_write().returning(|bytes| Ok(bytes.len()));
    assert!(writeln!(log, "hello").is_ok());
}
