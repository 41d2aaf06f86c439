//! A method that returns a future or a `Poll` takes the answers that an `async fn` takes.

use crate::failure;
use futures::future::{BoxFuture, LocalBoxFuture};
use futures::{executor::block_on, FutureExt};
use mockgen::automock;
use std::task::Poll;
use std::{error::Error, future::Future, rc::Rc};
use tokio::io::AsyncWriteExt;
use tower_service::Service;

#[automock]
trait Broker {
    fn depth(&self) -> impl Future<Output = u64> + Send;
    fn take(&self, queue: &str) -> impl Future<Output = anyhow::Result<u8>> + Send;
    fn topic(&self) -> impl Future<Output = Result<String, Box<dyn Error>>> + Send + Sync + Unpin;
    fn peek(&self) -> BoxFuture<'_, Option<u8>>;
    fn local(&self) -> LocalBoxFuture<'static, Rc<u8>>;
    fn nack(&self, id: u8) -> impl Future<Output = ()> + Send;
    fn close(&self) -> BoxFuture<'_, ()>;
    fn poll_name(&self) -> Poll<String>;
    fn poll_depth(&self) -> Poll<Result<usize, String>>;
    async fn fetch(&self, id: u8) -> u32;
    async fn banner(&self) -> &str;
}

#[test]
fn a_value_is_the_futures_output() {
    let mut broker = MockBroker::new();
    broker.expect_depth().return_const(5);
    broker.expect_peek().return_const(None).then().return_const(2);
    broker.expect_local().return_const_st(Rc::new(3));
    assert_eq!([block_on(broker.depth()), block_on(broker.depth())], [5, 5]);
    assert_eq!([block_on(broker.peek()), block_on(broker.peek())], [None, Some(2)]);
    assert_eq!(*block_on(broker.local()), 3);
}

#[test]
fn ok_and_err_go_inside_the_future() {
    let mut broker = MockBroker::new();
    broker.expect_take().return_err(|| anyhow::anyhow!("empty")).then().return_ok(1);
    assert_eq!(block_on(broker.take("a")).unwrap_err().to_string(), "empty");
    assert_eq!(block_on(broker.take("a")).unwrap(), 1);
}

#[test]
fn the_future_has_its_auto_traits_whatever_its_output_has() {
    let mut broker = MockBroker::new();
    broker.expect_topic().return_ok("news").then().return_err("none").then().return_pending();
    assert_eq!(block_on(broker.topic()).unwrap(), "news");
    assert_eq!(block_on(broker.topic()).unwrap_err().to_string(), "none");
    assert!(broker.topic().now_or_never().is_none());
    assert_eq!(block_on(MockBroker::loose().topic()).unwrap(), "");
}

#[test]
fn a_future_of_unit_needs_no_answer() {
    let mut broker = MockBroker::new();
    broker.expect_nack().once();
    broker.expect_close().once();
    assert_eq!(
        (broker.nack(1).now_or_never(), broker.close().now_or_never()),
        (Some(()), Some(()))
    );
}

#[test]
fn any_other_future_does() {
    let mut broker = MockBroker::new();
    broker.expect_depth();
    assert!(failure(|| drop(broker.depth())).contains("has no answer"));
    broker.control().take_failures();
}

#[test]
fn a_value_is_ready_in_a_poll() {
    let mut broker = MockBroker::new();
    broker.expect_poll_name().return_const("a").then().return_const(String::from("b"));
    broker.expect_poll_depth().return_pending().then().return_err("shut").then().return_ok(2);
    assert_eq!(
        [broker.poll_name(), broker.poll_name()],
        ["a", "b"].map(|it| Poll::Ready(it.into()))
    );
    assert_eq!(
        [broker.poll_depth(), broker.poll_depth(), broker.poll_depth()],
        [Poll::Pending, Poll::Ready(Err("shut".into())), Poll::Ready(Ok(2))]
    );
}

mockgen::mock! { #[automock(extends(tokio::io::AsyncWrite))] Socket {} }
mockgen::mock! { #[automock(extends(tower_service::Service<u8, Response = u8, Error = String>))] Inner {} }

#[tokio::test]
async fn a_socket_blocks_and_then_takes_the_bytes() {
    let mut socket = MockSocket::new();
    socket.expect_poll_write().return_pending().then().return_ok(2usize);
    socket.expect_poll_flush().return_ok(());
    assert!(socket.write(b"hi").now_or_never().is_none());
    assert_eq!(socket.write(b"hi").await.unwrap(), 2);
    socket.flush().await.unwrap();
}

#[tokio::test]
async fn a_loose_mock_is_ready_with_the_default() {
    assert!(MockSocket::loose().flush().await.is_ok());
    let mut inner = MockInner::loose();
    assert_eq!(std::future::poll_fn(|cx| inner.poll_ready(cx)).await, Ok(()));
}

#[tokio::test]
async fn an_async_answer_that_is_used_once_may_consume_a_value() {
    let (release, held) = tokio::sync::oneshot::channel::<u32>();
    let mut broker = MockBroker::new();
    broker
        .expect_fetch()
        .return_once_async(|id| async move { held.await.unwrap() + u32::from(id) });
    let (got, _) = tokio::join!(broker.fetch(1), async { release.send(3) });
    assert_eq!(got, 4);
    assert!(failure(|| _ = block_on(broker.fetch(1))).contains("called twice"));
    broker.control().take_failures();
}

#[test]
fn it_answers_every_kind_of_async_method() {
    let (mut broker, banner, level) = (MockBroker::new(), String::from("hello"), Rc::new(4));
    broker.expect_banner().return_once_async(|| async { banner });
    broker.expect_depth().return_once_async(|| async { 1 });
    broker.expect_local().return_once_async_st(|| async { level });
    assert_eq!(block_on(broker.banner()), "hello");
    assert_eq!((block_on(broker.depth()), *block_on(broker.local())), (1, 4));
}
