//! Type parameters without `'static`, and the attempts to smuggle a short borrow out through them.
use mockgen::{predicate::*, *};
use std::fmt::{Debug, Display};
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::{Arc, Mutex};

#[derive(Debug)]
pub struct Holder<'a>(&'a str);

pub trait Parse<'de> {
    type Output;
}

impl<'de> Parse<'de> for u8 {
    type Output = u8;
}

impl<'de> Parse<'de> for char {
    type Output = &'de str;
}

#[automock]
pub trait Store {
    fn put<T: Debug>(&self, value: T) -> u8;
    fn make<T>(&self) -> T;
    fn mixed<'a, T: Display + 'a, const N: usize>(&self, text: &'a str, values: [T; N]) -> &'a str;
    fn parse<'de, P: Parse<'de>>(&self, text: &'de str) -> P::Output;
    fn unsized_too<T: Display + ?Sized>(&self, value: &T) -> String;
    fn shared<T>(value: T);
    #[concretize]
    fn erased<T: Display + Debug, U, S: Into<String>>(
        &self,
        all: Vec<T>,
        _unused: U,
        name: S,
    ) -> String;
    #[concretize]
    fn erased_unsized<T: Display + ?Sized>(&self, value: &T) -> String;
}

#[track_caller]
fn assert_refused(type_name: &str, arrange: impl FnOnce(&mut MockStore)) {
    let payload = catch_unwind(AssertUnwindSafe(|| arrange(&mut MockStore::new()))).unwrap_err();
    let report = payload.downcast_ref::<String>().unwrap();
    assert!(
        report.contains(&format!("`{type_name}` may hold a borrow"))
            && report.contains("#[concretize]"),
        "{report}"
    );
}

#[test]
fn a_type_that_cannot_borrow_gets_its_own_queue() {
    let (mut store, local) = (MockStore::new(), String::from("ab"));
    store.expect_put::<Vec<u8>>().with(eq(vec![1])).returning(|value| value[0]);
    store.expect_mixed::<u8, 2>().returning(|text, values| &text[usize::from(values[0])..]);
    store.expect_unsized_too::<str>().returning(str::to_uppercase);
    assert_eq!(
        (store.put(vec![1u8]), store.mixed(&local, [1u8, 2]), store.unsized_too("a")),
        (1, "b", "A".into())
    );
}

#[test]
fn a_type_that_may_borrow_still_has_counts_and_constants() {
    let (mut store, local) = (MockStore::new(), String::from("ab"));
    store.expect_put::<&str>().once().return_const(1);
    assert_eq!(store.put(local.as_str()), 1);
}

#[rustversion::attr(before(1.91), should_panic(expected = "Rust 1.91 or later"))]
#[test]
fn no_closure_gets_a_type_that_may_borrow() {
    let loot = Arc::new(Mutex::new(Vec::<&'static str>::new()));
    let thief = || {
        let loot = Arc::clone(&loot);
        move |text: &'static str| loot.lock().unwrap().push(text)
    };
    let (steal, peek, take, test) = (thief(), thief(), thief(), thief());
    assert_refused("&str", |store| {
        _ = store.expect_put::<&'static str>().returning(move |text| (steal(text), 0).1)
    });
    assert_refused("&str", |store| {
        _ = store.expect_put::<&'static str>().inspect(move |text| peek(text))
    });
    assert_refused("&str", |store| _ = store.expect_put::<&'static str>().capture(|text| *text));
    assert_refused("&str", |store| {
        _ = store
            .expect_put::<&'static str>()
            .with(function(move |text: &&'static str| (test(text), true).1))
    });
    assert_refused("Holder<'_>", |store| {
        _ = store.expect_put::<Holder<'static>>().return_once(move |held| (take(held.0), 0).1)
    });
    assert_refused("Option<Box<dyn Debug>>", |store| {
        _ = store.expect_put::<Option<Box<dyn Debug>>>().withf(|_| true)
    });
    assert_refused("&str", |_| {
        _ = MockStore::shared_context().expect::<&'static str>().returning(|_| ())
    });
}

#[test]
fn no_answer_makes_a_type_that_may_borrow() {
    let shared = Arc::new(Mutex::new("kept by the test"));
    assert_refused("Arc<Mutex<&str>>", |store| {
        _ = store.expect_make::<Arc<Mutex<&'static str>>>().return_const(shared)
    });
}

#[test]
fn a_lifetime_that_a_bound_fixes_is_not_passed_off_as_static() {
    assert_refused("&str", |store| _ = store.expect_parse::<char>().returning(|text| text));
    assert_refused("&str", |store| _ = store.expect_parse::<u8>().returning(|_| 1));
}

#[test]
fn concretize_takes_any_borrow() {
    let (mut store, local) = (MockStore::new(), String::from("ab"));
    store
        .expect_erased()
        .withf(|all, _, name| all.len() == 1 && name == "n")
        .returning(|all, _, name| format!("{name}{0}{0:?}", all[0]));
    store.expect_erased_unsized().returning(|value| value.to_string());
    assert_eq!(
        (store.erased(vec![&local], Holder(&local), "n"), store.erased_unsized(local.as_str())),
        ("nab\"ab\"".into(), "ab".into())
    );
}

#[test]
fn an_associated_function_may_hide_a_lifetime_and_gets_no_closure() {
    struct Text;

    #[allow(clippy::extra_unused_lifetimes)]
    impl<'a> Text {
        fn empty() -> &'a str {
            ""
        }
    }

    struct Generic<T>(T);

    #[allow(clippy::extra_unused_lifetimes)]
    impl<'a, T> Generic<T> {
        fn empty() -> &'a str {
            ""
        }
    }

    #[automock]
    #[allow(dead_code)]
    trait Sink {
        fn put<S>(&self, source: S);
    }

    fn arrange<S: 'static>(_: S) {
        MockSink::new().expect_put::<S>().withf(|_| true);
    }
    for attempt in [|| arrange(Text::empty), || arrange(Generic::<u8>::empty)] {
        let payload = catch_unwind(attempt).unwrap_err();
        assert!(payload.downcast_ref::<String>().unwrap().contains("empty` may hold a borrow, so"));
    }
}
