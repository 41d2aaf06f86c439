//! A result that no box satisfies costs only its own method.
use mockgen::automock;
use std::{borrow::Borrow, error::Error, fmt, hash::Hasher, io, ops, path::Path};

#[automock(returns(chosen = fn(&str) -> usize))]
#[expect(dead_code)]
trait Awkward {
    fn closure(&self) -> impl Fn(&str) -> usize + Clone;
    fn binder(&self) -> impl for<'a> FnMut(&'a str, u8) -> &'a str + Copy + Send;
    fn later(&self) -> impl AsyncFn(&str) -> u8;
    fn error(&self) -> Result<(), impl Error + Clone + Send + Sync>;
    fn reader(&self) -> impl io::BufRead + io::Seek + Clone;
    fn bytes(&self) -> impl io::Write + Default;
    fn text(&self) -> impl fmt::Write + Default;
    fn hasher(&self) -> impl Hasher + Clone;
    fn shared(&self) -> impl ops::Deref<Target = [u32]> + Clone + Send;
    fn unique(&self) -> impl ops::DerefMut<Target = u32> + Clone;
    fn numbers(&self) -> impl AsRef<[u32]> + Clone;
    fn name(&self) -> impl AsRef<str> + Copy;
    fn path(&self) -> impl AsRef<Path> + fmt::Display + Clone;
    fn key(&self) -> impl Borrow<[u8]> + Ord;
    fn sink(&self) -> impl Extend<u32> + Default;
    fn hex(&self) -> impl fmt::LowerHex + Clone;
    fn chosen(&self) -> impl Fn(&str) -> usize + Clone;
    fn plain(&self) -> u8;
}

#[test]
fn the_other_methods_work() {
    let mut awkward = MockAwkward::new();
    awkward.expect_plain().return_const(1);
    awkward.expect_chosen().returning(|| str::len);
    assert_eq!((awkward.plain(), awkward.chosen()("abc")), (1, 3));
}

#[test]
#[should_panic(expected = "returns(closure = Type)")]
fn the_method_itself_says_what_to_write() {
    let _ = MockAwkward::new().closure();
}
