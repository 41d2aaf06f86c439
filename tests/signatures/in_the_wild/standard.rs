//! From std, through `mock!`, so the compiler checks each signature against the real trait.
use mockgen::*;
use std::alloc::{GlobalAlloc, Layout};
use std::borrow::Borrow;
use std::error::Error;
use std::fmt;
use std::future::Future;
use std::hash::{BuildHasher, Hash, Hasher};
use std::io::{self, BufRead, IoSlice, Read, Seek, SeekFrom};
use std::net::{SocketAddr, ToSocketAddrs};
use std::ops::{Add, Bound, Deref, DerefMut, Index, IndexMut, RangeBounds};
use std::pin::Pin;
use std::str::FromStr;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

mock! {
    Items {}
    impl Iterator for Items {
        type Item = u8;
        fn next(&mut self) -> Option<Self::Item>;
        fn size_hint(&self) -> (usize, Option<usize>);
        fn fold<B, F>(self, init: B, f: F) -> B where Self: Sized, F: FnMut(B, Self::Item) -> B;
        fn position<P>(&mut self, predicate: P) -> Option<usize> where Self: Sized, P: FnMut(Self::Item) -> bool;
    }
    impl DoubleEndedIterator for Items {
        fn next_back(&mut self) -> Option<Self::Item>;
    }
    impl Extend<u8> for Items {
        fn extend<I: IntoIterator<Item = u8>>(&mut self, iter: I);
    }
    impl FromIterator<u8> for Items {
        #[concretize]
        fn from_iter<I: IntoIterator<Item = u8>>(iter: I) -> Self;
    }
}

#[test]
fn iterators() {
    let from_iter = MockItems::from_iter_context();
    from_iter.expect().returning(|items| {
        let mut mock = MockItems::new();
        mock.expect_next().return_each(items.map(Some).collect::<Vec<_>>());
        mock
    });
    let mut items: MockItems = (1..3).collect();
    items.expect_next_back().return_const(9);
    items.expect_extend::<[u8; 1]>().once();
    items.expect_position().returning(|mut is_it| [5, 6].into_iter().position(&mut is_it));
    items.expect_fold::<u32>().returning(|init, mut f| f(init, 4));
    items.extend([0]);
    assert_eq!(
        (items.next(), items.next_back(), items.position(|n| n == 6)),
        (Some(1), Some(9), Some(1))
    );
    assert_eq!(items.fold(1u32, |sum, n| sum + u32::from(n)), 5);
}

mock! {
    File {}
    impl Read for File {
        fn read(&mut self, buf: &mut [u8]) -> io::Result<usize>;
    }
    impl BufRead for File {
        fn fill_buf(&mut self) -> io::Result<&[u8]>;
        fn consume(&mut self, amount: usize);
    }
    impl io::Write for File {
        fn write(&mut self, buf: &[u8]) -> io::Result<usize>;
        fn write_vectored(&mut self, bufs: &[IoSlice<'_>]) -> io::Result<usize>;
        fn flush(&mut self) -> io::Result<()>;
    }
    impl Seek for File {
        fn seek(&mut self, pos: SeekFrom) -> io::Result<u64>;
    }
}

#[test]
fn input_and_output() {
    let (mut file, mut line) = (MockFile::new(), String::new());
    file.expect_fill_buf().return_const(Ok(b"a\nb".to_vec()));
    file.expect_consume().with(predicate::eq(2)).once();
    file.expect_read().returning(|buf| Ok(buf.len()));
    file.expect_write_vectored().returning(|bufs| Ok(bufs[0].len()));
    file.expect_seek().with(predicate::eq(SeekFrom::Start(0))).return_default();
    file.read_line(&mut line).and_then(|_| file.rewind()).unwrap();
    let written = io::Write::write_vectored(&mut file, &[IoSlice::new(b"abc")]).unwrap();
    assert_eq!((line, file.read(&mut [0]).unwrap(), written), ("a\n".into(), 1, 3));
}

mock! {
    Digest {}
    impl Hasher for Digest {
        fn finish(&self) -> u64;
        fn write(&mut self, bytes: &[u8]);
    }
    impl BuildHasher for Digest {
        type Hasher = Self;
        fn build_hasher(&self) -> Self::Hasher;
    }
    impl Hash for Digest {
        #[concretize]
        fn hash<H: Hasher>(&self, state: &mut H);
    }
}

#[test]
fn hashing() {
    let mut digest = MockDigest::new();
    digest.expect_hash().returning(|state| state.write(b"x"));
    digest.expect_build_hasher().returning(|| {
        let mut hasher = MockDigest::new();
        hasher.expect_write().withf(|bytes| bytes == b"x").once();
        hasher.expect_finish().return_const(7u64);
        hasher
    });
    assert_eq!(digest.hash_one(&digest), 7);
}

mock! {
    #[derive(Debug)]
    Fault {}
    impl fmt::Display for Fault {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    }
    impl fmt::Write for Fault {
        fn write_str(&mut self, s: &str) -> fmt::Result;
        fn write_fmt(&mut self, args: fmt::Arguments<'_>) -> fmt::Result;
    }
    impl Error for Fault {
        fn source(&self) -> Option<&(dyn Error + 'static)>;
    }
    impl FromStr for Fault {
        type Err = u8;
        fn from_str(s: &str) -> Result<Self, Self::Err>;
    }
}

#[test]
fn formatting_and_errors() {
    use fmt::Write;
    let (mut fault, from_str) = (MockFault::new(), MockFault::from_str_context());
    fault.expect_fmt().returning(|f| f.pad("fault"));
    fault.expect_write_fmt().withf(|args| args.to_string() == "a1").return_const(Ok(()));
    fault.expect_source().return_const(Some(Box::new(fmt::Error)));
    from_str.expect().returning(|_| Err(1));
    assert_eq!(
        (write!(fault, "a{}", 1), fault.to_string(), "".parse::<MockFault>().err()),
        (Ok(()), "fault".into(), Some(1))
    );
    assert!(fault.source().unwrap().is::<fmt::Error>());
}

mock! {
    Cells {}
    impl Deref for Cells {
        type Target = [u8];
        fn deref(&self) -> &Self::Target;
    }
    impl DerefMut for Cells {
        fn deref_mut(&mut self) -> &mut Self::Target;
    }
    impl Index<usize> for Cells {
        type Output = u8;
        fn index(&self, index: usize) -> &Self::Output;
    }
    impl IndexMut<usize> for Cells {
        fn index_mut(&mut self, index: usize) -> &mut Self::Output;
    }
    impl Borrow<str> for Cells {
        fn borrow(&self) -> &str;
    }
    impl<'a> Add<&'a str> for Cells {
        type Output = usize;
        fn add(self, rhs: &'a str) -> Self::Output;
    }
    impl PartialEq for Cells {
        fn eq(&self, other: &Self) -> bool;
    }
    impl RangeBounds<u8> for Cells {
        fn start_bound(&self) -> Bound<&u8>;
        fn end_bound(&self) -> Bound<&u8>;
    }
}

#[test]
fn operators() {
    let mut cells = MockCells::new();
    cells.expect_deref().return_const(vec![1, 2]);
    cells.expect_deref_mut().return_var(vec![0]);
    cells.expect_index().returning(|index| index as u8);
    cells.expect_index_mut().return_var(0);
    cells.expect_borrow().return_const("b".into());
    cells.expect_eq().return_const(true);
    cells.expect_start_bound().return_const(Bound::Included(&1));
    cells.expect_end_bound().return_const(Bound::Unbounded);
    cells.expect_add().returning(|rhs| rhs.len());
    cells[0] = 5;
    cells.fill(3);
    assert_eq!(
        (cells.len(), cells[7], Borrow::<str>::borrow(&cells), cells == MockCells::new()),
        (2, 7, "b", true)
    );
    assert!(RangeBounds::contains(&cells, &4));
    assert_eq!(cells + &String::from("abc"), 3);
}

mock! {
    System {}
    impl Future for System {
        type Output = u8;
        fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output>;
    }
    impl Wake for System {
        fn wake(self: Arc<Self>);
        fn wake_by_ref(self: &Arc<Self>);
    }
    impl ToSocketAddrs for System {
        type Iter = std::vec::IntoIter<SocketAddr>;
        fn to_socket_addrs(&self) -> io::Result<Self::Iter>;
    }
    // SAFETY: it never allocates.
    unsafe impl GlobalAlloc for System {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8;
        unsafe fn dealloc(&self, ptr: *mut u8, layout: Layout);
    }
}

#[test]
fn tasks_and_the_system() {
    let mut system = MockSystem::new();
    system.expect_poll().inspect(|cx| cx.waker().wake_by_ref()).return_const(Poll::Pending);
    system.expect_wake_by_ref().once();
    system.expect_to_socket_addrs().return_default();
    system.expect_alloc().returning(|_| std::ptr::null_mut());
    let waker = Waker::from(Arc::new(system.share()));
    assert_eq!(Pin::new(&mut system).poll(&mut Context::from_waker(&waker)), Poll::Pending);
    assert_eq!(system.to_socket_addrs().unwrap().count(), 0);
    // SAFETY: the mock only returns null.
    assert!(unsafe { system.alloc(Layout::new::<u8>()) }.is_null());
}
