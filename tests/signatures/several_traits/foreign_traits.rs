//! `extends` knows the common traits of futures and tokio, so their methods need no retyping.
use futures::StreamExt;
use mockgen::*;
use std::task::Poll;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

#[automock(extends(tokio::io::AsyncRead))]
trait Link: tokio::io::AsyncRead + Unpin {
    fn peer(&self) -> u8;
}

#[tokio::test]
async fn async_read() {
    let mut link = MockLink::new();
    link.expect_poll_read().returning(|_, _| Poll::Ready(Ok(())));
    assert_eq!(link.read(&mut [0]).await.unwrap(), 0);
}

#[automock(extends(tokio::io::AsyncWrite))]
trait Outlet: tokio::io::AsyncWrite + Unpin {
    fn peer(&self) -> u8;
}

#[tokio::test]
async fn async_write() {
    let mut outlet = MockOutlet::new();
    outlet.expect_poll_write().once().returning(|_, bytes| Poll::Ready(Ok(bytes.len())));
    outlet.expect_poll_flush().once().returning(|_| Poll::Ready(Ok(())));
    outlet.write_all(b"abc").await.unwrap();
    outlet.flush().await.unwrap();
}

#[automock(extends(futures::Stream<Item = u8>))]
trait Feed: futures::Stream<Item = u8> + Unpin {
    fn topic(&self) -> u8;
}

#[tokio::test]
async fn a_stream_with_its_item_given_in_place() {
    let mut feed = MockFeed::new();
    feed.expect_poll_next().return_each([Some(1), Some(2), None].map(Poll::Ready));
    assert_eq!(feed.collect::<Vec<_>>().await, [1, 2]);
}
