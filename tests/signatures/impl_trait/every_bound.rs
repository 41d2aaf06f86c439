//! `impl Trait` in arguments and in results.
use futures::executor::block_on;
use futures::FutureExt;
use mockgen::{predicate::*, *};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::future::Future;
use std::hash::Hash;
use std::io::{Cursor, Read, Seek, Write};
use std::ops::Deref;
use std::path::Path;

pub trait Shape: Clone {
    fn area(&self) -> u8;
}

impl Shape for u8 {
    fn area(&self) -> u8 {
        *self
    }
}

#[automock]
pub trait Inbox {
    fn path(&self, path: impl AsRef<Path>) -> bool;
    fn name(&self, name: impl Into<String>, alias: Option<impl Into<String>>) -> String;
    fn names(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> String;
    fn borrowed<'a>(&self, names: impl Iterator<Item = &'a str>) -> Option<&'a str>;
    fn wait(&self, future: impl Future<Output = u8> + Send + 'static) -> u8;
    fn copy(&self, from: impl Read, to: &mut impl Write) -> u64;
    fn size(&self, file: impl Read + Seek) -> u64;
    fn both(&self, value: impl Display + Debug + Clone, all: &[impl Display]) -> String;
    fn fill(&self, buffer: impl AsMut<[u8]>);
    fn shape(&self, shape: impl Shape, key: &impl Hash) -> u8;
    async fn later(
        &self,
        name: impl Into<String> + Send,
        ids: impl IntoIterator<Item = u8> + Send,
        tag: impl Display + Send,
    ) -> usize;
    fn greet(&self, name: impl Into<String>) -> String {
        format!("hello {}", name.into())
    }
    fn of(name: impl AsRef<str>) -> usize;
}

#[test]
fn conversions_are_made_before_the_matchers_look() {
    let (mut inbox, local) = (MockInbox::partial(), String::from("ab"));
    inbox.expect_name().with(eq(String::from("ab")), eq(None)).returning(|name, _| name);
    inbox
        .expect_names()
        .returning(|names| names.map(|name| name.as_ref().to_uppercase()).collect());
    inbox.expect_greet().withf(|name| name == "boss").return_const("sir");
    assert_eq!(
        (inbox.name(&local, None::<&str>), inbox.names([&local, &local])),
        ("ab".into(), "ABAB".into())
    );
    assert_eq!((inbox.greet("boss"), inbox.greet("ann")), ("sir".into(), "hello ann".into()));
}

#[test]
fn known_traits_become_objects() {
    let (mut inbox, local, mut out, mut buffer) =
        (MockInbox::new(), String::from("a b"), Vec::new(), [0]);
    let of = MockInbox::of_context();
    inbox
        .expect_path()
        .withf(|path| path.as_ref().is_relative())
        .returning(|path| path.as_ref().ends_with("a b"));
    inbox.expect_borrowed().returning(|names| names.last());
    inbox.expect_wait().returning(|future| future.now_or_never().unwrap());
    inbox.expect_copy().returning(|mut from, to| std::io::copy(&mut from, to).unwrap());
    inbox.expect_size().returning(|mut file| file.seek(std::io::SeekFrom::End(0)).unwrap());
    inbox.expect_both().returning(|value, all| format!("{value}{value:?}{}", all[0]));
    inbox.expect_fill().returning(|buffer| buffer.as_mut().fill(7));
    of.expect().returning(|name| name.as_ref().len());
    inbox.fill(&mut buffer);
    assert_eq!(
        (inbox.path(&local), inbox.borrowed(local.split(' ')), inbox.wait(async { 1 })),
        (true, Some("b"), 1)
    );
    assert_eq!(
        (
            inbox.copy(local.as_bytes(), &mut out),
            inbox.size(Cursor::new(&local)),
            MockInbox::of(&local)
        ),
        (3, 3, 3)
    );
    assert_eq!((inbox.both("x", &[1]), out, buffer), ("x\"x\"1".into(), b"a b".to_vec(), [7]));
}

#[test]
fn other_traits_become_type_parameters() {
    let mut inbox = MockInbox::new();
    inbox.expect_shape::<u8, char>().returning(|shape, _| shape.area());
    assert_eq!(inbox.shape(3u8, &'k'), 3);
}

#[test]
fn erasure_leaves_a_future_send() {
    fn sendable<T: Send>(future: T) -> T {
        future
    }
    let mut inbox = MockInbox::new();
    inbox
        .expect_later()
        .returning(|name, ids, tag| name.len() + ids.count() + tag.to_string().len());
    assert_eq!(block_on(sendable(inbox.later("ab", [1], 'c'))), 4);
}

#[automock(returns(shape = u8))]
pub trait Outbox {
    fn nested(&self) -> Option<impl Iterator<Item = impl Display>>;
    fn pair(&self) -> (impl Debug, Vec<impl Fn(u8) -> u8>);
    fn future(&self) -> impl Future<Output = Result<impl Iterator<Item = u8>, ()>> + Send;
    async fn awaited(&self) -> impl Display;
    fn both(&self) -> impl Display + Debug;
    fn text(&self) -> impl AsRef<str>;
    fn into(&self) -> impl Into<String>;
    fn items(&self) -> impl IntoIterator<Item = u8>;
    fn cloneable(&self) -> impl ExactSizeIterator<Item = u8> + Clone;
    fn guard(&self) -> impl Deref<Target = u8>;
    fn fail(&self) -> Result<(), impl Error>;
    fn shape(&self) -> impl Shape;
    fn evens(&self, below: &u8) -> impl Iterator<Item = u8> {
        (0..*below).step_by(2)
    }
    fn doubled(&self, text: &str) -> impl Future<Output = usize> + Send {
        async move { text.len() * 2 }
    }
    fn adder(&self, by: u8) -> impl Fn(u8) -> u8 {
        move |n| n + by
    }
    fn awkward(&self) -> impl Clone + Display;
    fn awkward_but_provided(&self) -> impl Copy + Into<u8> {
        9u8
    }
}

#[test]
fn results_are_boxed_wherever_they_stand() {
    let mut outbox = MockOutbox::new();
    outbox
        .expect_nested()
        .returning(|| Some(Box::new([Box::new(1) as Box<dyn Display>].into_iter())));
    outbox.expect_pair().returning(|| (Box::new(2), vec![Box::new(|n| n + 1)]));
    outbox
        .expect_future()
        .returning_async(|| async { Ok(Box::new(0..3u8) as Box<dyn Iterator<Item = u8>>) });
    outbox.expect_awaited().returning(|| Box::new(4));
    outbox.expect_both().returning(|| Box::new("b"));
    assert_eq!(outbox.nested().unwrap().next().unwrap().to_string(), "1");
    assert_eq!((format!("{:?}", outbox.pair().0), outbox.pair().1[0](2)), ("2".into(), 3));
    assert_eq!(
        (block_on(outbox.future()).unwrap().count(), block_on(outbox.awaited()).to_string()),
        (3, "4".into())
    );
    assert_eq!(format!("{0}{0:?}", outbox.both()), "b\"b\"");
}

#[test]
fn bounds_that_a_box_does_not_meet() {
    let mut outbox = MockOutbox::new();
    outbox.expect_text().returning(|| Box::new("a"));
    outbox.expect_into().return_const("b");
    outbox.expect_items().returning(|| Box::new(0..2));
    outbox.expect_cloneable().return_const(vec![1, 2, 3].into_iter());
    outbox.expect_guard().return_const(4);
    outbox.expect_fail().returning(|| Err(std::sync::Arc::new(std::fmt::Error)));
    outbox.expect_shape().return_const(5);
    assert_eq!(
        (outbox.text().as_ref(), Outbox::into(&outbox).into(), outbox.items().into_iter().count()),
        ("a", "b".into(), 2)
    );
    assert_eq!(
        (
            outbox.cloneable().clone().len(),
            *outbox.guard(),
            outbox.fail().is_err(),
            outbox.shape().area()
        ),
        (3, 4, true, 5)
    );
}

#[test]
fn a_provided_body_and_an_answer_share_one_type() {
    let mut outbox = MockOutbox::partial();
    outbox.expect_evens().with(eq(0)).returning(|_| Box::new(7..8));
    outbox.expect_doubled().with(eq("")).returning(|_| Box::pin(async { 7 }));
    outbox.expect_adder().with(eq(0)).returning(|_| Box::new(|_| 7));
    assert_eq!((outbox.evens(&0).sum::<u8>(), outbox.evens(&5).sum::<u8>()), (7, 6));
    assert_eq!((block_on(outbox.doubled("")), block_on(outbox.doubled("ab"))), (7, 4));
    assert_eq!((outbox.adder(0)(1), outbox.adder(2)(1)), (7, 3));
}

#[test]
#[should_panic(expected = "returns(awkward = Type)")]
fn an_unmockable_method_runs_its_body_or_fails() {
    let outbox = MockOutbox::new();
    assert_eq!(outbox.awkward_but_provided().into(), 9u8);
    outbox.awkward();
}

#[automock]
pub trait Unusual {
    fn reader(&self) -> impl futures::io::AsyncRead + Send;
    fn range(&self) -> impl std::ops::RangeBounds<u8>;
    fn counted(&self) -> impl IntoIterator<Item = u8, IntoIter: ExactSizeIterator + Send>;
    fn spanned(&self) -> impl IntoIterator<Item = u8, IntoIter = std::ops::Range<u8>>;
    fn comparable(&self) -> impl PartialEq<u8>;
    fn words(&self) -> std::borrow::Cow<'_, [&str]>;
}

#[test]
fn pinned_readers_and_other_unusual_results() {
    let (mut unusual, mut text) = (MockUnusual::new(), String::new());
    unusual.expect_reader().returning(|| Box::pin(&b"ab"[..]));
    unusual.expect_words().returning(|| vec!["a"].into());
    block_on(futures::AsyncReadExt::read_to_string(&mut Box::pin(unusual.reader()), &mut text))
        .unwrap();
    assert_eq!((text, unusual.words().len()), ("ab".into(), 1));
}

#[test]
fn an_iterable_with_a_bound_on_its_iterator() {
    let mut unusual = MockUnusual::new();
    unusual.expect_counted().returning(|| vec![1, 2].into_iter());
    unusual.expect_spanned().return_const(0..3);
    assert_eq!((unusual.counted().into_iter().len(), unusual.spanned().into_iter()), (2, 0..3));
}

#[automock]
trait Unbounded<T> {
    fn all(&self) -> impl Iterator<Item = T>;
    fn first(&self) -> impl std::future::Future<Output = Option<T>> + Send;
    fn pick<V>(&self) -> futures::future::BoxFuture<'static, Vec<V>>;
}

#[test]
fn results_of_a_type_that_need_not_be_static() {
    let loose = MockUnbounded::<&str>::loose();
    assert_eq!((loose.all().count(), block_on(loose.first())), (0, None));
    assert!(block_on(loose.pick::<&str>()).is_empty());

    let mut arranged = MockUnbounded::<u8>::new();
    arranged.expect_all().returning(|| Box::new(1..3));
    arranged.expect_first().returning_async(|| async { Some(1) });
    assert_eq!((arranged.all().sum::<u8>(), block_on(arranged.first())), (3, Some(1)));
}

#[rustversion::since(1.87)]
#[test]
fn a_result_may_capture_less_than_the_receiver() {
    #[automock]
    trait Counter<T> {
        fn detached(&self) -> impl Iterator<Item = u8> + use<Self, T>;
    }

    let mut counter = MockCounter::<()>::new();
    counter.expect_detached().returning(|| Box::new(0..2));
    let numbers = counter.detached();
    drop(counter);
    assert_eq!(numbers.count(), 2);
}
