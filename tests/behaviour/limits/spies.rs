//! Calls that a spy cannot pass on as the real object would take them.

use futures::FutureExt;
use mockgen::automock;
use std::cell::Cell;
use std::future::{ready, Future};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::thread;

#[automock(wrap, extends(Clone))]
trait Client: Clone + Send + Sync {
    async fn get(&mut self, key: u32) -> u32;
}

#[automock(wrap)]
trait Queue: Send + Sync {
    fn push(&self) -> impl Future<Output = u32> + Send;
    fn detached(&self) -> impl Future<Output = u32> + Send + 'static;
}

#[automock(wrap)]
trait Store: Send {
    fn name(&self) -> &str;
    fn size(&self) -> usize;
}

#[derive(Clone)]
struct Real;

impl Client for Real {
    async fn get(&mut self, key: u32) -> u32 {
        tokio::task::yield_now().await;
        key
    }
}

impl Store for Real {
    fn name(&self) -> &str {
        "real"
    }

    fn size(&self) -> usize {
        3
    }
}

struct Tickets(AtomicU32);

impl Queue for Tickets {
    fn push(&self) -> impl Future<Output = u32> + Send {
        ready(self.0.fetch_add(1, SeqCst))
    }

    fn detached(&self) -> impl Future<Output = u32> + Send + 'static {
        ready(7)
    }
}

#[tokio::test]
async fn clones_cannot_overlap_on_mut_self_but_separate_spies_can() {
    let mut one = MockClient::wrapping(Real);
    let mut other = one.clone();
    let both = async { tokio::join!(one.get(1), other.get(2)) };
    assert!(AssertUnwindSafe(both).catch_unwind().await.is_err());
    assert!(one.control().take_failures()[0].contains("give each client a spy of its own"));

    let mut other = MockClient::wrapping(Real);
    assert_eq!(tokio::join!(one.get(1), other.get(2)), (1, 2));
}

#[tokio::test]
async fn a_returned_future_reaches_the_real_object_when_it_is_polled() {
    let spy = MockQueue::wrapping(Tickets(AtomicU32::new(0)));
    let (first, second) = (spy.push(), spy.push());
    assert_eq!((second.await, first.await), (0, 1));
}

#[tokio::test]
async fn a_future_with_a_lifetime_bound_needs_an_answer() {
    let mut spy = MockQueue::wrapping(Tickets(AtomicU32::new(0)));
    assert!(std::panic::catch_unwind(|| drop(spy.detached())).is_err());
    assert!(spy.control().take_failures()[0].contains("a future with no lifetime bound"));

    spy.expect_detached().return_const(8);
    assert_eq!(spy.detached().await, 8);
}

#[test]
fn a_real_getter_ties_a_spy_to_its_thread_and_an_answered_one_does_not() {
    let size_elsewhere = |spy: &MockStore| thread::scope(|scope| scope.spawn(|| spy.size()).join());
    let mut spy = MockStore::wrapping(Real);
    assert_eq!(spy.name(), "real");
    assert!(size_elsewhere(&spy).is_err());
    assert!(spy.control().take_failures()[0].contains("add `Sync` to the trait"));

    spy.expect_name().return_const("stub".into());
    assert_eq!((spy.name(), size_elsewhere(&spy).unwrap()), ("stub", 3));
}

#[test]
fn a_closure_makes_a_value_that_is_not_sync_for_each_thread() {
    #[automock]
    trait Counter {
        fn cell(&self) -> &Cell<u8>;
    }

    let mut counter = MockCounter::new();
    counter.expect_cell().returning(|| Cell::new(1));
    assert_eq!(counter.cell().get(), 1);
    assert_eq!(thread::spawn(move || counter.cell().get()).join().unwrap(), 1);
}
