use super::framework::*;
use async_trait::async_trait;
use auto_enums::auto_enum;
use auto_impl::auto_impl;
use futures::executor::block_on;
use std::rc::Rc;

#[automock]
#[async_trait]
trait Before: Send + Sync {
    async fn get(&self, key: &str) -> usize;
    async fn make(size: u8) -> u8;
    async fn echo<T: Send + 'static>(&mut self, value: T) -> T;
    async fn local(&self) -> Rc<u8>;
}

#[async_trait]
#[automock]
trait After {
    async fn get(&self, key: &str) -> usize;
}

#[automock]
#[async_trait(?Send)]
trait Local {
    async fn get(&self, key: Rc<u8>) -> u8;
}

#[test]
fn async_trait_before_and_after() {
    let (mut before, mut after, mut local, make) = (MockBefore::new(), MockAfter::new(), MockLocal::new(), MockBefore::make_context());
    before.expect_get().returning(str::len);
    before.expect_echo::<u8>().returning(|value| value);
    before.expect_local().returning(|| Rc::new(1));
    make.expect().returning(|size| size);
    after.expect_get().returning(|_| Box::pin(async { 4 }));
    local.expect_get().returning(|key| *key);
    block_on(async {
        assert_eq!((before.get("ab").await, before.echo(3u8).await, *before.local().await), (2, 3, 1));
        assert_eq!((MockBefore::make(6).await, after.get("").await, local.get(Rc::new(5)).await), (6, 4, 5));
    });
}

#[automock]
#[trait_variant::make(Send)]
trait Rewritten {
    async fn get(&self) -> u8;
}

#[automock(target = Sendable)]
#[trait_variant::make(Sendable: Send)]
trait LocalOnly {
    async fn get(&self) -> u8;
}

#[test]
fn trait_variant() {
    let (mut rewritten, mut sendable) = (MockRewritten::new(), MockSendable::new());
    rewritten.expect_get().return_const(1);
    sendable.expect_get().return_const(2);
    assert_eq!((block_on(rewritten.get()), block_on(Sendable::get(&sendable))), (1, 2));
}

#[automock]
#[auto_impl(&, Box)]
#[must_use]
trait Forwarded {
    fn get(&self) -> u8;
}

#[test]
fn auto_impl() {
    let mut mock = MockForwarded::new();
    mock.expect_get().return_const(1);
    assert_eq!(Forwarded::get(&Box::new(&mock)), 1);
}

#[derive(Debug)]
struct Service;

#[automock]
impl Service {
    #[tracing::instrument]
    fn traced(&self, id: u8) -> u8 {
        id
    }

    #[inline]
    #[cold]
    #[must_use]
    #[expect(unused_variables)]
    fn hinted(&self, id: u8) -> u8 {
        0
    }

    #[auto_enum(Iterator)]
    fn either(&self, flag: bool) -> impl Iterator<Item = u8> {
        match flag {
            true => 0..1,
            false => std::iter::empty(),
        }
    }
}

#[test]
fn attributes_of_the_real_body_stay_there() {
    let mut service = MockService::new();
    service.expect_traced().return_const(1);
    service.expect_hinted().return_const(2);
    service.expect_either().returning(|_| Box::new(0..3));
    assert_eq!((service.traced(0), service.hinted(0), service.either(true).count()), (1, 2, 3));
}
