//! Glue that is written by hand, and wrongly. What the compiler cannot refuse must fail cleanly.
//! `ui-tests/cases/glue/` has what it does refuse.
#![forbid(unsafe_code)]
use crate::failure;
use mockgen::__private::*;

/// Its mock is called only by hand.
#[allow(dead_code)]
#[mockgen::automock]
pub trait Host {
    fn measure(&self, text: &str) -> usize;
    fn name(&self) -> &str;
}

const MISMATCH: &str = "a stored closure does not belong to the method that was called";

fn handle<O>() -> Handle<O> {
    Handle::new(&MockHost_methods::__INFO, NewMock::STRICT)
}

/// The glue's own panics may carry a `&str`, which `failure` does not take.
#[track_caller]
fn assert_mismatch(test: impl FnOnce()) {
    let payload =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(test)).expect_err("it should fail");
    let text = payload.downcast_ref::<&str>().copied();
    let text = text.or(payload.downcast_ref::<String>().map(String::as_str)).unwrap();
    assert!(text.contains(MISMATCH), "{text}");
}

struct Text;

signature! {
    impl[][][] Text;
    for[] (&str) (str);
    Unlinked, Owned<fn(&()) -> usize>, (Plain<str>,), Immediate, Static;
    where
}

fn call_text(handle: &Handle<()>, text: &str) -> usize {
    let default = DefaultProbe::<usize, _>::DEFAULT;
    handle
        .call(handle.key::<Text>(), 0, (text,), [Argument::Shown(&text)], None, default)
        .answer((text,))
}

/// A method of the mock type `O`, which takes and returns a `T`.
struct Echo<O, T>(Invariance<(O, T)>);
// Rust 1.85 does not see that the impls below use these two.
#[allow(dead_code)]
struct Tag;
#[allow(dead_code)]
type List<T> = (Unbounded<T>, ());

signature! {
    impl[][O T][] Echo<O, T>;
    for[] (O, T) (O, T);
    Unlinked, Owned<fn(&()) -> T>, (Plain<O>, Plain<T>), Immediate, Generic<Tag, List<T>, List<T>>;
    where
}

impl<O, T> MethodOf<O, List<T>> for Tag {
    type Method = Echo<O, T>;
}

impl<O, T> ResultOf<O, List<T>> for Tag {
    type Form = Owned<fn(&()) -> T>;
}

fn call_echo<O, T>(handle: &Handle<O>, own: O, value: T) -> T {
    let default = DefaultProbe::<T, _>::DEFAULT;
    handle
        .call(handle.key::<Echo<O, T>>(), 0, (&own, &value), [], None, default)
        .answer((own, value))
}

#[test]
fn glue_that_is_right_works() {
    let mut plain = handle();
    plain.expect::<Text, Args<1>>(0).withf(|text| text != "no").returning(|text| text.len());
    assert_eq!(call_text(&plain, &String::from("four")), 4);

    let mut generic = handle::<&str>();
    generic.expect::<Echo<_, usize>, Args<2>>(0).returning(|own: &str, more| own.len() + more);
    assert_eq!(call_echo(&generic, "four", 1usize), 5);
}

#[test]
fn a_call_with_another_argument_type_reaches_no_closure() {
    let mut handle = handle();
    handle.expect::<Echo<(), usize>, Args<2>>(0).returning(|(), _| unreachable!());
    let report = failure(|| _ = call_text(&handle, "text"));
    assert!(report.contains("No matching expectation found"), "{report}");
    assert_eq!(handle.control().take_failures().len(), 1);
}

#[test]
fn a_key_with_an_owner_reaches_no_closure_that_was_stored_without_one() {
    let mut handle = handle();
    handle.expect_plain::<Text, Args<1>>(0).returning(|_| unreachable!());
    assert_mismatch(|| _ = call_text(&handle, "text"));
}

/// Gives `arrange`'s expectations for `'static` to a handle for a shorter lifetime, and calls it.
fn call_with_another_mocks_state(arrange: impl FnOnce(&mut Handle<&'static str>)) {
    let short = String::from("short");
    let (mut long_lived, mut short_lived) = (handle::<&'static str>(), handle::<&str>());
    arrange(&mut long_lived);
    std::mem::swap(&mut *long_lived, &mut *short_lived);
    call_echo(&short_lived, &short, 0u8);
}

#[test]
fn an_answer_is_refused_to_another_mocks_handle() {
    assert_mismatch(|| {
        call_with_another_mocks_state(|handle| {
            handle.expect::<Echo<_, u8>, Args<2>>(0).returning(|_: &'static str, _| unreachable!());
        })
    });
}

#[test]
fn a_matcher_is_refused_to_another_mocks_handle() {
    assert_mismatch(|| {
        call_with_another_mocks_state(|handle| {
            let expectation = handle.expect::<Echo<_, u8>, Args<2>>(0);
            expectation.withf(|_: &&'static str, _| unreachable!()).return_const(0u8);
        })
    });
}

#[test]
fn a_value_is_refused_to_another_mocks_handle() {
    assert_mismatch(|| {
        call_with_another_mocks_state(|handle| {
            handle.expect::<Echo<_, u8>, Args<2>>(0).return_const(0u8);
        })
    });
}

#[test]
fn a_type_argument_that_may_borrow_gets_no_closure() {
    // A call with a shorter `&str` would have the same key.
    let report = failure(|| {
        handle().expect::<Echo<(), &'static str>, Args<2>>(0).returning(|(), text| text);
    });
    assert!(report.contains("&str"), "{report}");
}

#[test]
fn a_result_that_may_borrow_gets_no_value() {
    // A call could take it for a `fn(&'short str)`.
    let keep: fn(&'static str) = |_| ();
    let report = failure(|| {
        handle().expect::<Echo<(), fn(&'static str)>, Args<2>>(0).return_const(keep);
    });
    assert!(report.contains("fn(&str)"), "{report}");
}

#[test]
fn a_loan_through_another_mocks_handle_lives_as_long_as_that_handle() {
    type Name = MockHost_methods::name::name;
    let (mut host, other) = (MockHost::new(), handle::<()>());
    host.expect_name().returning(|| String::from("north"));

    let default = DefaultProbe::<&str, _>::DEFAULT;
    let call = host.__mockgen.call(Name::KEY, 1, (), [], None, default);
    let name = call.reply(()).lent(&other.untyped, |_, value| value);
    drop(host);
    assert_eq!(name, "north");
}
