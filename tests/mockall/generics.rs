use super::framework::{predicate::*, *};
use std::fmt::{Debug, Display};
use std::path::Path;

#[automock]
trait Codec {
    fn encode<T: 'static>(&self, value: T) -> u32;
    fn decode<T>(&self) -> T
    where
        T: Default + 'static;
    fn pair<A: Debug + 'static, B: 'static>(&self, first: &A, second: B) -> String;
    fn peek<T: 'static>(&self) -> &T;
    fn unsized_too<T: ?Sized + 'static>(&self, value: &T) -> usize;
    fn first<I: Iterator + 'static>(&self, items: I) -> Option<I::Item>;
}

#[test]
fn each_type_has_its_own_queue() {
    let mut codec = MockCodec::new();
    codec.expect_encode::<i16>().with(eq(5)).return_const(1u32);
    codec.expect_encode::<&'static str>().returning(|text| text.len() as u32);
    codec.expect_encode().returning(|flag: bool| u32::from(flag));
    codec.expect_decode::<String>().return_const("s");
    codec.expect_pair::<u8, ()>().returning(|first, ()| format!("{first:?}"));
    codec.expect_peek::<u8>().return_const(9);
    codec.expect_unsized_too::<str>().returning(str::len);
    codec.expect_first::<std::ops::Range<u8>>().returning(|mut items| items.next());
    assert_eq!([codec.encode(5i16), codec.encode("ab"), codec.encode(false)], [1, 2, 0]);
    assert_eq!((codec.decode::<String>(), codec.pair(&1u8, ()), *codec.peek::<u8>()), ("s".into(), "1".into(), 9));
    assert_eq!((codec.unsized_too("abc"), codec.first(4u8..6)), (3, Some(4)));
}

#[automock]
trait Cache<K: Clone, V>
where
    V: Default,
{
    fn put(&mut self, key: K, value: V) -> Option<V>;
    fn get(&self, key: &K) -> &V;
    fn map<U: 'static>(&self, key: K) -> U
    where
        K: 'static,
        V: 'static;
}

#[test]
fn a_generic_trait_makes_a_generic_mock() {
    let mut cache = MockCache::<u8, String>::new();
    cache.expect_put().with(eq(1), always()).returning(|_, value| Some(value));
    cache.expect_get().return_const("v".into());
    assert_eq!(cache.put(1, "a".into()), Some("a".into()));
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| cache.get(&1).clone()).join().unwrap()), "v");
}

#[automock]
trait Sink<T> {
    fn accept(&self, value: T) -> usize;
}

#[test]
fn a_mock_parameter_may_borrow() {
    let text = String::from("abc");
    let mut sink = MockSink::<&str>::new();
    sink.expect_accept().returning(|value| value.len());
    assert_eq!(sink.accept(&text), 3);
}

#[automock]
trait Runner {
    fn apply<F: Fn(u32) -> u32 + 'static>(&self, f: F) -> u32;
    fn finish<F, T: 'static>(&self, f: F) -> T
    where
        F: FnOnce() -> T + Send + 'static;
    fn pointer(&self, f: fn(u8) -> u8) -> u8;
}

#[test]
fn a_closure_parameter_is_boxed() {
    let mut runner = MockRunner::new();
    runner.expect_apply().withf(|f| f(1) == 2).returning(|f: Box<dyn Fn(u32) -> u32>| f(4));
    runner.expect_finish::<u8>().returning(|f| std::thread::spawn(f).join().unwrap());
    runner.expect_pointer().returning(|f| f(1));
    assert_eq!((runner.apply(|n| n * 2), runner.finish(|| 3u8), runner.pointer(|n| n + 1)), (8, 3, 2));
}

#[automock]
trait Files {
    #[concretize]
    fn open<P: AsRef<Path>>(&self, path: P) -> bool;
    #[cfg_attr(not(any()), concretize)]
    fn join<T>(&self, parts: &[T], glue: &T) -> String
    where
        T: Display;
    #[concretize]
    fn clear<T: AsMut<[u8]>>(&self, buffer: &mut T);
    #[concretize]
    fn each<F: FnMut(u8)>(&self, visit: F);
}

#[test]
fn concretized_parameters_become_trait_objects() {
    let mut files = MockFiles::new();
    files.expect_open().withf(|path| path.as_ref() == Path::new("a")).return_const(true);
    files.expect_join().withf(|parts, _| parts.len() == 2).returning(|parts, glue| format!("{}{glue}{}", parts[0], parts[1]));
    files.expect_clear().returning(|buffer| buffer.as_mut().fill(0));
    files.expect_each().returning(|visit| visit(4));
    let (name, mut buffer, mut seen) = (String::from("a"), [1u8], 0);
    assert!(files.open(&name) && files.open(Path::new("a")));
    files.clear(&mut buffer);
    files.each(|value| seen = value);
    assert_eq!((files.join(&[1, 2], &0), buffer, seen), ("102".into(), [0], 4));
}
