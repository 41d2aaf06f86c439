use super::framework::*;
use futures::{executor::block_on, stream, Stream, StreamExt};
use std::fmt::Debug;
use std::future::Future;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

#[automock]
trait Receivers {
    fn shared(&self) -> u8;
    fn unique(&mut self) -> u8;
    fn owned(self) -> u8;
    fn boxed(self: Box<Self>) -> u8;
    fn counted(self: Rc<Self>) -> u8;
    fn atomic(self: Arc<Self>) -> u8;
    fn borrowed(self: &Arc<Self>) -> u8;
    fn pinned(self: Pin<&mut Self>) -> u8;
    fn pinned_box(self: Pin<Box<Self>>) -> u8;
}

#[test]
fn every_receiver() {
    let mock = || {
        let mut mock = MockReceivers::new();
        mock.expect_shared().return_const(1);
        mock.expect_unique().return_const(2);
        mock.expect_owned().return_const(3);
        mock.expect_boxed().return_const(4);
        mock.expect_counted().return_const(5);
        mock.expect_atomic().return_const(6);
        mock.expect_borrowed().return_const(7);
        mock.expect_pinned().return_const(8);
        mock.expect_pinned_box().return_const(9);
        mock
    };
    let by_value = [mock().shared(), mock().unique(), mock().owned(), Box::new(mock()).boxed(), Rc::new(mock()).counted()];
    let by_pointer = [Arc::new(mock()).atomic(), Arc::new(mock()).borrowed(), Pin::new(&mut mock()).pinned(), Box::pin(mock()).pinned_box()];
    assert_eq!((by_value, by_pointer), ([1, 2, 3, 4, 5], [6, 7, 8, 9]));
}

#[automock]
trait Wide {
    #[allow(clippy::too_many_arguments)]
    fn sum(&self, a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: u8, i: u8, j: u8, k: u8, l: u8, m: u8, n: u8, o: u8, p: &u8, q: u8, r: u8) -> u8;
}

#[test]
#[rustfmt::skip]
fn eighteen_arguments() {
    let (mut mock, any) = (MockWide::new(), predicate::always());
    mock.expect_sum()
        .with(any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, predicate::eq(3))
        .returning(|a, _, _, _, _, _, _, _, _, _, _, _, _, _, _, p, _, r| a + p + r);
    assert_eq!(mock.sum(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, &2, 0, 3), 6);
}

#[automock(type Key = u16; type Value = Vec<u8>;)]
trait Map {
    type Key: Copy;
    type Value;
    const CAPACITY: usize = 8;

    fn get(&self, key: Self::Key) -> Option<<Self as Map>::Value>;
    fn keys(&self) -> Box<dyn Iterator<Item = Self::Key>>;
    fn is_empty(&self) -> bool {
        true
    }
}

#[test]
fn associated_items_and_provided_methods() {
    let mut map = MockMap::new();
    map.expect_get().returning(|key| Some(key.to_be_bytes().to_vec()));
    map.expect_keys().returning(|| Box::new(1..3));
    map.expect_is_empty().return_const(false);
    assert_eq!((map.get(258), map.keys().count(), map.is_empty(), MockMap::CAPACITY), (Some(vec![1, 2]), 2, false, 8));
}

/// # Safety
/// None needed.
#[automock]
unsafe trait Raw {
    unsafe fn peek(&self, address: *const u8) -> u8;
    #[cfg(any())]
    fn absent(&self, value: Undefined);
    #[cfg(any())]
    fn twin(&self) -> Undefined;
    #[cfg(not(any()))]
    fn twin(&self) -> u8;
    fn r#match(&self, r#in: u8) -> u8;
}

#[test]
fn unsafe_conditional_and_raw() {
    let mut raw = MockRaw::new();
    raw.expect_peek().withf(|address| address.is_null()).return_const(1);
    raw.expect_twin().return_const(2);
    raw.expect_match().returning(|value| value);
    // SAFETY: the mock reads nothing.
    assert_eq!((unsafe { raw.peek(std::ptr::null()) }, raw.twin(), raw.r#match(3)), (1, 2, 3));
}

#[automock]
trait Feed {
    async fn latest(&self, topic: &str) -> String;
    fn later(&self) -> impl Future<Output = u8> + Send;
    fn all(&self) -> impl Stream<Item = u8>;
    fn summary(&self) -> impl Debug + Send;
}

#[test]
fn async_and_impl_trait() {
    let mut feed = MockFeed::new();
    feed.expect_latest().returning(|topic| topic.to_uppercase());
    feed.expect_later().returning(|| Box::pin(async { 1 }));
    feed.expect_all().returning(|| Box::pin(stream::iter([1, 2])));
    feed.expect_summary().returning(|| Box::new("ok"));
    assert_eq!(block_on(feed.latest("a")), "A");
    assert_eq!((block_on(feed.later()), block_on(feed.all().collect::<Vec<_>>())), (1, vec![1, 2]));
    assert_eq!(format!("{:?}", feed.summary()), "\"ok\"");
}

#[test]
fn the_mock_is_send_sync_debug_default_and_unwind_safe() {
    fn describe<T: Send + Sync + Debug + Default + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Unpin>() -> String {
        format!("{:?}", T::default())
    }
    assert_eq!(describe::<MockMap>(), "MockMap");
}

trait Named {
    fn name(&self) -> &'static str;
}

#[automock]
trait Pet: Named {
    fn age(&self) -> u8;
    fn twin(&self) -> Self
    where
        Self: Sized;
}

impl Named for MockPet {
    fn name(&self) -> &'static str {
        "Rex"
    }
}

#[test]
fn a_supertrait_is_left_to_the_user() {
    let mut pet = MockPet::new();
    pet.expect_twin().returning(|| {
        let mut twin = MockPet::new();
        twin.expect_age().return_const(3);
        twin
    });
    let twin: Box<dyn Pet> = Box::new(pet.twin());
    assert_eq!((twin.name(), twin.age()), ("Rex", 3));
}

mod outer {
    pub struct Id(pub u8);

    pub mod inner {
        #[super::super::automock]
        pub(in super::super) trait Lookup {
            fn next(&self, id: super::Id) -> super::Id;
        }
    }
}

#[test]
fn relative_paths_and_visibility() {
    use outer::inner::{Lookup, MockLookup};
    let mut lookup = MockLookup::new();
    lookup.expect_next().returning(|id| outer::Id(id.0 + 1));
    assert_eq!(lookup.next(outer::Id(1)).0, 2);
}

#[automock(type Item = u32;)]
trait Lending {
    type Item<'a>
    where
        Self: 'a;

    #[allow(clippy::needless_lifetimes)]
    fn next<'a>(&'a mut self) -> Option<Self::Item<'a>>;
}

#[test]
fn a_generic_associated_type() {
    let mut lending = MockLending::new();
    lending.expect_next().return_const(Some(4));
    assert_eq!(lending.next(), Some(4));
}
