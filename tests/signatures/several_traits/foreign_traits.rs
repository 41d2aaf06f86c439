//! `extends` knows the common traits of futures, tokio and tower, so their methods need no retyping.
use futures::{SinkExt, StreamExt};
use mockgen::*;
use std::io::SeekFrom;
use std::task::Poll;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncSeekExt, AsyncWriteExt};
use tower_service::Service;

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

#[automock(extends(futures::Sink<u8, Error = String>))]
trait Drain: futures::Sink<u8, Error = String> + Unpin {}

#[tokio::test]
async fn a_sink_of_the_item_in_its_path() {
    let mut drain = MockDrain::new();
    drain.expect_poll_ready().return_const(Poll::Ready(Ok(())));
    drain.expect_start_send().when(args!(7)).once().return_ok(());
    drain.expect_poll_flush().return_const(Poll::Ready(Err(String::from("closed"))));
    assert_eq!(drain.send(7).await, Err(String::from("closed")));
}

#[automock(extends(tokio::io::AsyncBufRead, tokio::io::AsyncSeek))]
trait Tape: tokio::io::AsyncBufRead + tokio::io::AsyncSeek + Unpin {}

#[tokio::test]
async fn async_buf_read_brings_async_read_with_it() {
    let mut tape = MockTape::new();
    tape.expect_poll_fill_buf().returning(|_| Poll::Ready(Ok(b"one\ntwo")));
    tape.expect_consume().when(args!(4)).once();
    tape.expect_poll_read().returning(|_, _| Poll::Ready(Ok(())));

    let mut line = String::new();
    tape.read_line(&mut line).await.unwrap();
    assert_eq!((line.as_str(), tape.read(&mut [0]).await.unwrap()), ("one\n", 0));
}

#[tokio::test]
async fn async_seek() {
    let mut tape = MockTape::new();
    tape.expect_start_seek().when(args!(SeekFrom::Start(9))).once().return_ok(());
    tape.expect_poll_complete().returning(|_| Poll::Ready(Ok(9)));
    assert_eq!(tape.seek(SeekFrom::Start(9)).await.unwrap(), 9);
}

#[automock(extends(tower_service::Service<String, Response = usize, Error = ()>))]
trait Endpoint: Service<String, Response = usize, Error = ()> {}

#[tokio::test]
async fn a_service_answers_with_a_boxed_future() {
    let mut endpoint = MockEndpoint::new();
    endpoint.expect_poll_ready().once().return_const(Poll::Ready(Ok(())));
    endpoint.expect_call().returning_async(|request| async move { Ok(request.len()) });

    std::future::poll_fn(|cx| endpoint.poll_ready(cx)).await.unwrap();
    assert_eq!(endpoint.call("ping".into()).await, Ok(4));
}

#[automock(extends(futures::io::AsyncBufRead, futures::io::AsyncWrite, futures::io::AsyncSeek))]
trait Pipe:
    futures::io::AsyncBufRead + futures::io::AsyncWrite + futures::io::AsyncSeek + Unpin
{
}

#[tokio::test]
async fn the_io_traits_of_futures_have_their_own_methods() {
    let mut pipe = MockPipe::new();
    pipe.expect_poll_read().returning(|_, buffer| Poll::Ready(Ok(buffer.len())));
    pipe.expect_poll_close().once().returning(|_| Poll::Ready(Ok(())));
    assert_eq!(futures::AsyncReadExt::read(&mut pipe, &mut [0; 3]).await.unwrap(), 3);
    futures::AsyncWriteExt::close(&mut pipe).await.unwrap();
}
