//! A trait may name its supertraits, and bound their associated types, in a `where` clause.

use mockgen::automock;

#[automock(type Key = u8;)]
trait Store {
    type Key;
    fn key(&self) -> Self::Key;
}

#[automock(extends(Store), wrap, inject)]
trait Cache
where
    Self: Store + Send,
    Self::Key: Clone,
{
    fn twice(&self) -> [Self::Key; 2] {
        let key = self.key();
        [key.clone(), key]
    }
}

#[automock(extends(Store))]
trait Widened<T>
where
    Self: Store<Key = u8>,
    T: From<Self::Key>,
{
    fn wide(&self) -> T;
}

#[automock(type Size = u8;)]
trait Sizes<T>
where
    Self::Size: From<T>,
{
    type Size;
    fn size(&self, of: T) -> Self::Size;
}

#[test]
fn the_supertrait_is_extended() {
    let (mut cache, mut widened) = (MockCache::partial(), MockWidened::<u64>::new());
    cache.expect_key().return_const(4);
    widened.expect_wide().return_const(5u64);
    assert_eq!((cache.twice(), widened.wide()), ([4, 4], 5));
}

#[test]
fn the_traits_own_type_is_bounded() {
    let mut sizes = MockSizes::<bool>::new();
    sizes.expect_size().returning(u8::from);
    assert_eq!(sizes.size(true), 1);
}

trait Coded {
    type Code;
}

#[automock]
trait Signal
where
    Self: Coded,
    Self::Code: Copy,
{
    fn code(&self) -> Self::Code;
}

impl Coded for MockSignal {
    type Code = char;
}

#[test]
fn the_supertrait_is_implemented_by_hand() {
    let mut signal = MockSignal::new();
    signal.expect_code().return_const('a');
    assert_eq!(signal.code(), 'a');
}
