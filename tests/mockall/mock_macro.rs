use super::framework::*;
use std::fmt;
use std::future::Future;
use std::io::{self, Read};
use std::ops::Deref;
use std::pin::Pin;
use std::task::{Context, Poll};

struct Secret(u8);

trait Keeper {
    const LIMIT: u8;
    type Token;

    fn keep(&self, secret: Secret) -> Self::Token;
}

/// # Safety
/// None needed.
unsafe trait Marker {}

mock! {
    /// A socket that does a little of everything.
    #[derive(Debug)]
    pub Socket {
        /// Its port.
        pub fn port(&self) -> u16;
        pub(crate) fn split(self) -> (Self, u8);
        #[cfg(any())]
        fn absent(&self) -> Undefined;
        const BACKLOG: u8 = 3;
    }

    impl Clone for Socket {
        fn clone(&self) -> Self;
    }

    impl Read for Socket {
        fn read(&mut self, buf: &mut [u8]) -> io::Result<usize>;
    }

    impl Deref for Socket {
        type Target = str;
        fn deref(&self) -> &str;
    }

    impl Future for Socket {
        type Output = u8;
        fn poll<'a>(self: Pin<&mut Self>, cx: &mut Context<'a>) -> Poll<u8>;
    }

    impl fmt::Display for Socket {
        fn fmt<'a>(&self, f: &mut fmt::Formatter<'a>) -> fmt::Result;
    }

    impl Keeper for Socket {
        const LIMIT: u8 = 9;
        type Token = u8;
        fn keep(&self, secret: Secret) -> <Self as Keeper>::Token;
    }

    #[cfg(any())]
    impl Undefined for Socket {
        fn absent(&self);
    }

    unsafe impl Marker for Socket {}
}

#[test]
fn own_methods_and_several_traits() {
    let mut socket = MockSocket::new();
    socket.expect_port().return_const(80u16);
    socket.expect_clone().returning(MockSocket::new);
    socket.expect_read().returning(|buf| Ok(buf.len()));
    socket.expect_deref().return_const("text".to_owned());
    socket.expect_poll().return_const(Poll::Ready(1));
    socket.expect_fmt().returning(|f| f.write_str("shown"));
    socket.expect_keep().returning(|secret| secret.0);
    assert_eq!((socket.port(), socket.read(&mut [0; 2]).unwrap(), socket.len(), socket.keep(Secret(4))), (80, 2, 4, 4));
    assert_eq!(format!("{socket} {:?}", socket.clone()), "shown MockSocket");
    assert_eq!((MockSocket::BACKLOG, MockSocket::LIMIT, futures::executor::block_on(socket)), (3, 9, 1));
}

mock! {
    Opaque {}

    impl fmt::Debug for Opaque {
        fn fmt<'a>(&self, f: &mut fmt::Formatter<'a>) -> fmt::Result;
    }

    impl Drop for Opaque {
        fn drop(&mut self);
    }
}

#[automock]
trait Consumer {
    fn consume(&self, opaque: &MockOpaque);
}

#[test]
fn a_mocked_debug_is_called_only_by_the_test() {
    let (mut opaque, mut consumer) = (MockOpaque::new(), MockConsumer::new());
    opaque.expect_fmt().once().returning(|f| f.write_str("mine"));
    opaque.expect_drop().once().return_const(());
    consumer.expect_consume().return_const(());
    consumer.consume(&opaque);
    assert_eq!(format!("{opaque:?}"), "mine");
}

trait Describe {
    fn describe(&self) -> &'static str;
}

mock! {
    Stack<T: 'static> where T: Clone {
        fn top(&self) -> T;
        fn max(&self) -> T where T: Ord;
        fn of(first: T) -> Self;
    }

    impl<T: Clone + 'static> AsRef<T> for Stack<T> {
        fn as_ref(&self) -> &T;
    }

    impl Into<u8> for Stack<u8> {
        fn into(self) -> u8;
    }

    impl Into<char> for Stack<char> {
        fn into(self) -> char;
    }

    impl Describe for Stack<f32> {
        fn describe(&self) -> &'static str;
    }
}

#[test]
fn generics_and_impls_for_one_instantiation() {
    let (mut bytes, mut letters, mut floats) = (MockStack::<u8>::new(), MockStack::<char>::new(), MockStack::<f32>::new());
    bytes.expect_max().return_const(2);
    bytes.expect_as_ref().return_const(3);
    bytes.expect_into().return_const(4);
    letters.expect_into().return_const('a');
    floats.expect_top().return_const(1.5);
    floats.expect_describe().return_const("floats");
    assert_eq!((MockStack::max(&bytes), *bytes.as_ref(), floats.top(), floats.describe()), (2, 3, 1.5, "floats"));
    assert_eq!((Into::<u8>::into(bytes), Into::<char>::into(letters)), (4, 'a'));
}

#[test]
fn a_generic_constructor() {
    let context: __mock_MockStack::__of::Context<u8> = MockStack::<u8>::of_context();
    context.expect().returning(|first| {
        let mut stack = MockStack::default();
        stack.expect_top().return_const(first);
        stack
    });
    assert_eq!(MockStack::of(5u8).top(), 5);
}

mock! {
    Client {
        async fn ping(&self, count: u8) -> u8;
    }

    #[async_trait::async_trait]
    impl Remote for Client {
        async fn fetch(&self, key: &str) -> usize;
    }
}

#[async_trait::async_trait]
trait Remote {
    async fn fetch(&self, key: &str) -> usize;
}

#[test]
fn async_methods() {
    let mut client = MockClient::new();
    client.expect_ping().returning(|count| count);
    client.expect_fetch().returning(str::len);
    assert_eq!(futures::executor::block_on(async { (client.ping(1).await, client.fetch("ab").await) }), (1, 2));
}
