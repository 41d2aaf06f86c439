//! `Self::Item` in one trait, where a supertrait defines it.
use async_trait::async_trait;
use futures::executor::block_on;
use mockgen::{automock, mock};
use std::borrow::Cow;

#[automock(type Item = u8; type Text = str; type View<'a> = (&'a u8, &'a u8);)]
trait Base {
    type Item;
    type Text: ?Sized;
    type View<'a>;
}

#[automock(extends(Base))]
#[async_trait]
trait Reader<K: Send + 'static>: Base {
    fn text(&self, key: K, text: &Self::Text, note: Cow<str>) -> Option<Self::Item>;
    fn view<'a>(&self, named: Self::View<'a>, elided: Self::View<'_>) -> &[Self::Item];
    fn each(&self, visit: impl for<'a> Fn(Self::View<'a>) -> Self::Item) -> u8;
    fn all(&self) -> impl Iterator<Item = Self::Item>;
    fn first() -> Self::Item;
    async fn later(&self, make: fn(&u8) -> Self::Item) -> u8;
}

#[test]
fn it_is_the_supertraits_wherever_it_stands() {
    let (mut reader, first) = (MockReader::<char>::new(), MockReader::<char>::first_context());
    reader.expect_text().returning(|_, text, _| Some(text.len() as u8));
    reader.expect_view().withf(|named, elided| named.0 < elided.1).return_const(vec![2]);
    reader.expect_each().returning(|visit| visit((&1, &2)));
    reader.expect_all().returning(|| Box::new(4..5));
    first.expect().return_const(5);
    reader.expect_later().returning(|make| make(&6));
    assert_eq!(reader.text('k', "a", "".into()), Some(1));
    assert_eq!(reader.view((&0, &0), (&1, &1)), [2]);
    assert_eq!(reader.each(|(left, right)| left + right), 3);
    assert_eq!(reader.all().collect::<Vec<_>>(), [4]);
    assert_eq!(MockReader::<char>::first(), 5);
    assert_eq!(block_on(reader.later(|byte| *byte)), 6);
}

trait Named {
    type Item;
}

trait Namesake {
    type Item;
}

trait Writer: Named {
    fn write(&self, item: Self::Item) -> usize;
}

mock! {
    Pen {}
    impl Namesake for Pen {
        type Item = u8;
    }
    impl Writer for Pen {
        fn write(&self, item: <Self as Named>::Item) -> usize;
    }
}

impl Named for MockPen {
    type Item = String;
}

#[test]
fn naming_the_trait_settles_which_it_is() {
    let mut pen = MockPen::new();
    pen.expect_write().returning(|item| item.len());
    assert_eq!(pen.write(String::from("ink")), 3);
    let _other_item: <MockPen as Namesake>::Item = 0u8;
}
