//! `wrap`: mocks around a real object.
use futures::executor::block_on;
use mockgen::{predicate::eq, *};
use std::cell::Cell;
use std::future::Future;

#[automock(wrap, record, type Id = u8;)]
pub trait Ledger<T: Clone> {
    type Id;

    fn add(&mut self, item: T) -> Self::Id;
    fn first(&self) -> Option<&T>;
    fn first_mut(&mut self) -> &mut T;
    fn reads(&self) -> u8;
    fn count(&self, keep: impl Fn(&T) -> bool) -> usize;
    fn convert<U: From<T> + 'static>(&self) -> U;
    fn finish(self) -> Vec<T>;
}

#[derive(Default)]
struct Real(Vec<u8>, Cell<u8>);

impl Ledger<u8> for Real {
    type Id = u8;

    fn add(&mut self, item: u8) -> u8 {
        self.0.push(item);
        self.0.len() as u8
    }
    fn first(&self) -> Option<&u8> {
        self.0.first()
    }
    fn first_mut(&mut self) -> &mut u8 {
        &mut self.0[0]
    }
    fn reads(&self) -> u8 {
        self.1.replace(self.1.get() + 1)
    }
    fn count(&self, keep: impl Fn(&u8) -> bool) -> usize {
        self.0.iter().filter(|item| keep(item)).count()
    }
    fn convert<U: From<u8> + 'static>(&self) -> U {
        self.0[0].into()
    }
    fn finish(self) -> Vec<u8> {
        self.0
    }
}

#[test]
fn every_receiver_reaches_the_real_object() {
    let mut spy = MockLedger::wrapping(Real::default());
    assert_eq!((spy.add(5), spy.first()), (1, Some(&5)));
    *spy.first_mut() += 1;
    assert_eq!((spy.add(7), spy.count(|item| *item > 6), spy.reads(), spy.reads()), (2, 1, 0, 1));
    spy.received_add().with(eq(7)).once();
    assert_eq!(spy.finish(), [6, 7]);
}

#[test]
fn a_used_up_override_uncovers_the_real_object() {
    let mut spy = MockLedger::wrapping(Real::default());
    spy.expect_add().overriding().once().return_const(0);
    assert_eq!((spy.add(1), spy.add(1)), (0, 1));
}

#[test]
fn a_reference_into_the_object_keeps_other_handles_from_changing_it() {
    let spy = MockLedger::wrapping(Real(vec![1], Cell::new(0)));
    let (first, mut other) = (spy.first(), spy.share());
    assert!(crate::failure(|| _ = other.add(2)).contains("lent through another handle"));
    assert_eq!((first, spy.control().take_failures().len()), (Some(&1), 1));
}

#[test]
#[should_panic(expected = "cannot go to the wrapped object")]
fn a_generic_method_says_why_it_is_not_forwarded() {
    MockLedger::wrapping(Real::default()).convert::<u16>();
}

#[automock(wrap)]
pub trait Native {
    async fn length(&self, text: &str, extra: Option<&str>) -> usize;
    fn later(&mut self, text: &str) -> impl Future<Output = usize> + Send;
}

#[automock(wrap)]
#[async_trait::async_trait]
pub trait Boxed {
    async fn name(&self) -> &str;
    async fn bump(&mut self) -> u8;
}

pub struct Remote(u8);

impl Native for Remote {
    async fn length(&self, text: &str, extra: Option<&str>) -> usize {
        text.len() + extra.map_or(0, str::len)
    }
    async fn later(&mut self, text: &str) -> usize {
        text.len()
    }
}

#[async_trait::async_trait]
impl Boxed for Remote {
    async fn name(&self) -> &str {
        "remote"
    }
    async fn bump(&mut self) -> u8 {
        self.0 += 1;
        self.0
    }
}

#[automock(wrap)]
impl Remote {
    pub fn level(&self) -> u8 {
        self.0
    }
}

#[test]
fn async_methods_and_inherent_ones() {
    let (mut native, mut boxed) = (MockNative::wrapping(Remote(0)), MockBoxed::wrapping(Remote(0)));
    boxed.expect_bump().return_const(9).then().call_real();
    block_on(async {
        assert_eq!((native.length("a", Some("b")).await, native.later("abc").await), (2, 3));
        assert_eq!((boxed.bump().await, boxed.bump().await, boxed.name().await), (9, 1, "remote"));
    });
    assert_eq!(MockRemote::wrapping(Remote(4)).level(), 4);
}
