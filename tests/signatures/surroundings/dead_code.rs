//! A private type or trait that only a mock's uncalled methods name is not dead code.

#![deny(dead_code)]
use mockgen::mock;

struct Ticket;
trait Stamp {}

mock! {
    Gate {
        fn is_open(&self) -> bool;
        fn admit(&self, ticket: Ticket) -> bool;
        fn mark<S: Stamp + 'static>(&self, stamp: S);
    }
}

#[test]
fn uses_one_method_only() {
    let mut gate = MockGate::new();
    gate.expect_is_open().return_const(true);
    assert!(gate.is_open());
}

struct Seat;
struct Row;
struct Coin;
trait Priced {}

mock! {
    NeverMade {
        fn book<const N: usize>(seats: [Seat; N]);
        #[mockgen::concretize]
        fn price<P: Priced>(&self, item: P);
    }
    impl From<Row> for NeverMade {
        fn from(row: Row) -> Self;
    }
}

#[mockgen::automock]
mod till {
    #[expect(dead_code)]
    pub(super) fn take(_: super::Coin) {}
}
