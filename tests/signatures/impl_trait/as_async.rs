//! With `as_async`, a method that returns `impl Future` is matched and counted when it is polled.

use futures::{executor::block_on, FutureExt};
use mockgen::{args, automock};
use std::{future::Future, rc::Rc};

fn assert_send<F: Future + Send>(future: F) -> F {
    future
}

#[automock(as_async, record)]
trait Inbox {
    fn next(&mut self) -> impl Future<Output = u8> + Send;
    fn subject(&self, id: u8) -> impl Future<Output = Option<&str>> + Send + '_;
    fn parse<T: Send + 'static>(&self, text: &str) -> impl Future<Output = T> + Send + Sync;
    fn pinned(&self) -> impl Future<Output = u8> + Unpin;
    fn open(name: &str) -> impl Future<Output = bool> + Send;
    fn detached(&self) -> impl Future<Output = u8> + Send + 'static;
    fn lookup(&self, key: &str) -> impl Future<Output = u8> + '_;
}

#[tokio::test]
async fn a_future_that_select_never_polls_uses_up_no_answer() {
    let mut inbox = MockInbox::new();
    inbox.expect_next().returning_async(|| async { 1 }).then().returning(|| 2);
    tokio::select! { biased; _ = async {} => {}, _ = inbox.next() => unreachable!() }
    assert_eq!([assert_send(inbox.next()).await, inbox.next().await], [1, 2]);
    inbox.received_next().times(2);
}

#[test]
#[should_panic(expected = "called 0 time(s)")]
fn a_forgotten_await_does_not_satisfy_once() {
    let mut inbox = MockInbox::new();
    inbox.expect_next().once().return_const(1);
    drop(inbox.next());
}

#[test]
fn every_kind_of_method_is_answered_as_an_async_fn() {
    let (mut inbox, open) = (MockInbox::new(), MockInbox::open_context());
    inbox.expect_subject().return_const(Some(String::from("hello")));
    inbox.expect_parse::<usize>().returning(str::len);
    inbox.expect_pinned().returning(|| 3);
    open.expect().when(args!("a")).returning(|_| true);
    assert_eq!(block_on(inbox.subject(1)), Some("hello"));
    assert_eq!(block_on(inbox.parse::<usize>("ab")), 2);
    assert_eq!((&mut inbox.pinned()).now_or_never(), Some(3));
    assert!(block_on(MockInbox::open("a")));
}

#[test]
fn a_future_that_may_not_hold_its_arguments_still_counts_at_the_call() {
    let mut inbox = MockInbox::new();
    inbox.expect_detached().once().return_const(1);
    inbox.expect_lookup().once().return_const(2);
    drop((inbox.detached(), inbox.lookup("a")));
    assert_eq!(inbox.control().try_verify(), Ok(()));
}

#[automock(as_async(size))]
trait Store: Sync {
    fn size(&self, key: &str) -> impl Future<Output = usize> + Send {
        async move { key.len() }
    }
    fn keep(&self, value: Rc<u8>) -> impl Future<Output = ()> + Send;
}

#[automock(extends(Store))]
trait Cache: Store {}

#[automock(as_async, wrap)]
trait Volume {
    fn free(&self, path: &str) -> impl Future<Output = usize> + Send;
}

struct Disk;

impl Volume for Disk {
    async fn free(&self, _: &str) -> usize {
        512
    }
}

#[test]
fn a_list_names_the_methods() {
    let mut store = MockStore::new();
    store.expect_size().never();
    store.expect_keep().once();
    drop((store.size("a"), store.keep(Rc::new(1))));
    assert_eq!(store.control().try_verify(), Ok(()));
}

#[test]
fn real_code_still_runs() {
    assert_eq!(block_on(assert_send(MockStore::partial().size("abc"))), 3);
    assert_eq!(block_on(assert_send(MockVolume::wrapping(Disk).free("abc"))), 512);
}

#[test]
fn a_supertrait_brings_its_option_along() {
    fn size_of(cache: &impl Cache) -> usize {
        drop(cache.size("unpolled"));
        block_on(cache.size("abc"))
    }

    let mut cache = MockCache::new();
    cache.expect_size().once().call_real();
    assert_eq!(size_of(&cache), 3);
}

#[automock(as_async)]
#[async_trait::async_trait]
trait Mixed {
    async fn boxed(&self) -> u8;
    fn opaque(&self, key: &str) -> impl Future<Output = Option<&str>> + Send;
}

#[test]
fn it_works_beside_async_trait() {
    let mut mixed = MockMixed::new();
    mixed.expect_boxed().returning(|| 1);
    mixed.expect_opaque().returning(|_| Some("a"));
    assert_eq!((block_on(mixed.boxed()), block_on(mixed.opaque("k"))), (1, Some("a")));
}
