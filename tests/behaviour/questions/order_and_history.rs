//! Order across interleaved calls, a fresh history, and arguments that cannot be copied.
use mockgen::{args, automock, doubles::in_order};

pub struct Ticket;

#[automock(record)]
trait Gate {
    fn open(&self);
    fn close(&self);
    fn admit(&self, name: &str, ticket: Ticket);
    fn width(&self) -> u8;
}

#[test]
fn in_order_follows_interleaved_calls() {
    let gate = MockGate::loose();
    for _ in 0..2 {
        gate.open();
        gate.close();
    }
    in_order((
        gate.received_open(),
        gate.received_close(),
        gate.received_open(),
        gate.received_close(),
    ));
}

#[test]
#[should_panic(expected = "MockGate::open")]
fn in_order_fails_on_another_order() {
    let gate = MockGate::loose();
    gate.open();
    gate.close();
    in_order((gate.received_close(), gate.received_open()));
}

#[test]
fn calls_are_forgotten_and_expectations_kept() {
    let mut gate = MockGate::new();
    gate.expect_width().return_const(3);
    gate.width();
    gate.control().forget_calls();
    gate.received_width().never();
    assert_eq!(gate.width(), 3);
}

#[test]
fn an_ignored_argument_need_not_be_recorded() {
    let gate = MockGate::loose();
    gate.admit("Ann", Ticket);
    gate.received_admit().when(args!("Ann", _)).once();
}

#[test]
#[should_panic(expected = "MockGate::open")]
fn in_order_needs_a_distinct_call_for_each_question() {
    let gate = MockGate::loose();
    gate.open();
    in_order((gate.received_open(), gate.received_open()));
}

#[automock(record)]
trait Bell {
    fn ring(&self, times: u8);
}

#[test]
fn in_order_spans_mocks_and_passes_over_other_calls() {
    let (gate, bell) = (MockGate::loose(), MockBell::loose());
    bell.ring(1);
    gate.open();
    gate.close();
    bell.ring(2);
    in_order((
        bell.received_ring().when(args!(1)),
        gate.received_close(),
        bell.received_ring().when(args!(2)),
    ));
}

#[test]
fn counts_are_kept_when_calls_are_forgotten() {
    let mut gate = MockGate::new();
    gate.expect_open().times(2);
    gate.open();
    gate.control().forget_calls();
    assert!(gate.control().calls().is_empty());
    gate.open();
    gate.received_open().once();
}
