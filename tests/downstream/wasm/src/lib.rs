//! Mocks on `wasm32-unknown-unknown`, which has no threads, no clock and no unwinding.
//!
//! `run.mjs` calls each exported function. Those that start with `passes` must return, and those that
//! start with `fails` must trap, which is what a panic does there.

use mockgen::doubles::Fixture;
use mockgen::{args, automock, mockable, verified, Sequence};
use std::future::Future;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

#[automock(record, inject)]
trait Depot {
    fn stock(&self, item: &str) -> u32;
    fn name(&self) -> &str;
}

#[automock]
trait Remote {
    async fn level(&self) -> u8;
    fn version() -> u8;
}

#[mockable]
fn hour() -> u8 {
    12
}

fn poll_once<T>(future: impl Future<Output = T>) -> Poll<T> {
    std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
}

#[no_mangle]
extern "C" fn passes_with_steps_and_a_sequence() {
    let (mut depot, mut order) = (MockDepot::new(), Sequence::new());
    depot.expect_name().once().in_sequence(&mut order).return_const("north".into());
    let stock = depot.expect_stock().when(args!("tea")).in_sequence(&mut order);
    stock.return_const(1).then().returning(|item| item.len() as u32);
    assert_eq!((depot.name(), depot.stock("tea"), depot.stock("tea")), ("north", 1, 3));
    depot.received_stock().times(2);
}

#[no_mangle]
extern "C" fn passes_a_wait_whose_count_is_met() {
    let mut depot = MockDepot::loose();
    let items = depot.expect_stock().capture(str::to_owned);
    depot.stock("tea");
    items.wait_for(1, Duration::from_secs(1));
    assert_eq!(poll_once(items.reached(1)), Poll::Ready(()));
}

#[no_mangle]
extern "C" fn passes_with_async_answers() {
    let mut remote = MockRemote::new();
    remote.expect_level().returning_async(|| async { 4 }).then().return_pending();
    assert_eq!([(); 2].map(|()| poll_once(remote.level())), [Poll::Ready(4), Poll::Pending]);
}

#[no_mangle]
extern "C" fn passes_with_contexts() {
    #[verified]
    fn test() {
        let (version, clock) = (MockRemote::version_context().for_all_threads(), hour_context());
        version.expect().once().return_const(2);
        clock.expect().once().return_const(7);
        assert_eq!((MockRemote::version(), hour()), (2, 7));
    }
    test();
    assert_eq!(hour(), 12);
}

#[no_mangle]
extern "C" fn passes_with_a_fixture() {
    let depot = Fixture::new().build(|depot: Box<dyn Depot>| depot);
    assert_eq!(depot.stock("tea"), 0);
}

#[no_mangle]
extern "C" fn fails_on_a_wrong_call() {
    MockDepot::new().stock("tea");
}

#[no_mangle]
extern "C" fn fails_on_an_unmet_count() {
    MockDepot::new().expect_stock().once();
}
