//! From well-known crates, under `#[automock]`, with stand-ins for the types that they name.
use futures::executor::block_on;
use futures::future::BoxFuture;
use mockgen::*;
use std::fmt;
use std::future::Future;
use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

fn with_context<T>(poll: impl FnOnce(&mut Context<'_>) -> T) -> T {
    poll(&mut Context::from_waker(Waker::noop()))
}

#[automock(type Response = u8; type Error = (); type Future = BoxFuture<'static, Result<u8, ()>>;)]
pub trait Service<Request> {
    type Response;
    type Error;
    type Future: Future<Output = Result<Self::Response, Self::Error>>;

    fn poll_ready(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>>;
    fn call(&mut self, req: Request) -> Self::Future;
}

#[automock(type Service = Option<S>;)]
pub trait Layer<S> {
    type Service;

    fn layer(&self, inner: S) -> Self::Service;
}

#[test]
fn tower() {
    let (mut service, mut layer) = (MockService::<u8>::new(), MockLayer::new());
    service.expect_poll_ready().return_const(Poll::Ready(Ok(())));
    service.expect_call().returning_async(|request| async move { Ok(request + 1) });
    layer.expect_layer().returning(Some);
    let mut service = layer.layer(service).unwrap();
    assert_eq!(
        (with_context(|cx| service.poll_ready(cx)), block_on(service.call(1))),
        (Poll::Ready(Ok(())), Ok(2))
    );
}

#[automock(type Item = u8;)]
pub trait Stream {
    type Item;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>>;
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, None)
    }
}

#[automock(type Error = ();)]
pub trait Sink<Item> {
    type Error;

    fn start_send(self: Pin<&mut Self>, item: Item) -> Result<(), Self::Error>;
    fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>>;
}

#[test]
fn futures() {
    let (mut stream, mut sink) = (MockStream::partial(), MockSink::new());
    stream.expect_poll_next().return_each([Poll::Pending, Poll::Ready(Some(1))]);
    sink.expect_start_send().with(predicate::eq(2)).return_const(Ok(()));
    let polls = [(); 2].map(|()| with_context(|cx| Pin::new(&mut stream).poll_next(cx)));
    assert_eq!(
        (polls, stream.size_hint(), Pin::new(&mut sink).start_send(2)),
        ([Poll::Pending, Poll::Ready(Some(1))], (0, None), Ok(()))
    );
}

#[automock]
pub trait AsyncRead {
    fn poll_read(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &mut tokio::io::ReadBuf<'_>,
    ) -> Poll<io::Result<()>>;
}

#[automock(extends(AsyncRead))]
pub trait AsyncBufRead: AsyncRead {
    fn poll_fill_buf(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>>;
    fn consume(self: Pin<&mut Self>, amt: usize);
}

#[test]
fn tokio_io() {
    let (mut reader, mut bytes) = (MockAsyncBufRead::new(), [0; 2]);
    reader.expect_poll_read().inspect(|_, buf| assert_eq!(buf.remaining(), 2)).returning(
        |_, buf| {
            buf.put_slice(b"ab");
            Poll::Ready(Ok(()))
        },
    );
    reader.expect_poll_fill_buf().returning(|_| Poll::Ready(Ok(b"c")));
    assert!(with_context(
        |cx| Pin::new(&mut reader).poll_read(cx, &mut tokio::io::ReadBuf::new(&mut bytes))
    )
    .is_ready());
    assert!(matches!(
        with_context(|cx| Pin::new(&mut reader).poll_fill_buf(cx)),
        Poll::Ready(Ok(b"c"))
    ));
    assert_eq!(&bytes, b"ab");
}

pub struct Metadata<'a>(&'a str);
pub struct Record<'a>(fmt::Arguments<'a>);

#[automock]
pub trait Log: Sync + Send {
    fn enabled(&self, metadata: &Metadata) -> bool;
    fn log(&self, record: &Record);
    fn flush(&self);
}

#[automock]
pub trait Visit {
    fn record_debug(&mut self, field: &str, value: &dyn fmt::Debug);
    fn record_error(&mut self, field: &str, value: &(dyn std::error::Error + 'static)) {
        self.record_debug(field, &format_args!("{value}"));
    }
}

#[test]
fn log_and_tracing() {
    let (mut log, mut visit) = (MockLog::new(), MockVisit::partial());
    log.expect_enabled().returning(|metadata| metadata.0 == "app");
    let lines = log.expect_log().capture(|record| record.0.to_string());
    let fields = visit.expect_record_debug().capture(|field, _| field.to_owned());
    log.log(&Record(format_args!("n = {}", log.enabled(&Metadata("app")))));
    visit.record_error("cause", &fmt::Error);
    assert_eq!((lines.to_vec(), fields.to_vec()), (vec!["n = true".into()], vec!["cause".into()]));
}

pub enum Operation<'a> {
    Read(&'a mut [u8]),
    Write(&'a [u8]),
}

#[automock(type Error = u8;)]
pub trait ErrorType {
    type Error: fmt::Debug;
}

#[automock(extends(ErrorType))]
pub trait I2c<A: Copy = u8>: ErrorType {
    fn read(&mut self, address: A, read: &mut [u8]) -> Result<(), Self::Error> {
        self.transaction(address, &mut [Operation::Read(read)])
    }
    fn write(&mut self, address: A, write: &[u8]) -> Result<(), Self::Error> {
        self.transaction(address, &mut [Operation::Write(write)])
    }
    fn transaction(
        &mut self,
        address: A,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error>;
}

#[automock]
pub trait DelayNs {
    async fn delay_ns(&mut self, ns: u32);
    async fn delay_us(&mut self, mut us: u32) {
        while us > 0 {
            us -= 1;
            self.delay_ns(1000).await;
        }
    }
}

#[test]
fn embedded_hal() {
    let (mut bus, mut delay, mut buffer) = (<MockI2c>::partial(), MockDelayNs::partial(), [0]);
    bus.expect_transaction().with(predicate::eq(7), predicate::always()).returning(
        |_, operations| match operations {
            [Operation::Read(into)] => (into.fill(9), Ok(())).1,
            [Operation::Write(bytes)] => Err(bytes[0]),
            _ => Err(0),
        },
    );
    delay.expect_delay_ns().times(2);
    block_on(delay.delay_us(2));
    assert_eq!((bus.read(7, &mut buffer), bus.write(7, &[3]), buffer), (Ok(()), Err(3), [9]));
}

#[automock]
pub trait Buf {
    fn chunk(&self) -> &[u8];
    fn chunks_vectored<'a>(&'a self, dst: &mut [io::IoSlice<'a>]) -> usize {
        dst[0] = io::IoSlice::new(self.chunk());
        1
    }
    fn chain<U: Buf>(self, next: U) -> (Self, U)
    where
        Self: Sized,
    {
        (self, next)
    }
}

#[automock(type Seed = [u8; 2];)]
pub trait SeedableRng: Sized {
    type Seed: Default + AsMut<[u8]>;

    fn from_seed(seed: Self::Seed) -> Self;
    fn from_rng(rng: &mut impl RngCore) -> Self;
}

#[automock]
pub trait RngCore {
    fn fill_bytes(&mut self, dst: &mut [u8]);
}

#[rustversion::attr(before(1.91), should_panic(expected = "Rust 1.91 or later"))]
#[test]
fn bytes_and_rand() {
    let (mut buf, mut rng, from_rng) =
        (MockBuf::partial(), MockRngCore::new(), MockSeedableRng::from_rng_context());
    buf.expect_chunk().return_const(vec![1, 2]);
    rng.expect_fill_bytes().once();
    from_rng
        .expect::<MockRngCore>()
        .returning(|rng| (rng.fill_bytes(&mut []), MockSeedableRng::new()).1);
    let (buf, _) = buf.chain(MockBuf::new());
    let mut slices = [io::IoSlice::new(&[])];
    assert_eq!((buf.chunks_vectored(&mut slices), &*slices[0]), (1, &[1, 2][..]));
    MockSeedableRng::from_rng(&mut rng);
}
