//! A `#[mockable]` function runs its own body, unless the calling thread has a context for it.

use mockgen::{args, mockable};

#[mockable]
fn load(name: &str) -> String {
    format!("real {name}")
}

fn shout(name: &str) -> String {
    load(name).to_uppercase()
}

#[test]
fn without_a_context_it_is_real() {
    assert_eq!(shout("a"), "REAL A");
}

#[test]
fn a_context_answers_until_it_is_dropped() {
    let context = load_context();
    context.expect().when(args!("a")).once().return_const("fake");
    context.expect().call_real();
    assert_eq!([shout("a"), shout("b")], ["FAKE", "REAL B"]);
    drop(context);
    assert_eq!(shout("a"), "REAL A");
}

#[test]
fn another_thread_is_not_affected() {
    let context = load_context();
    context.expect().never();
    assert_eq!(std::thread::spawn(|| shout("a")).join().unwrap(), "REAL A");
}

#[test]
fn an_answer_that_calls_the_function_gets_the_real_one() {
    let context = load_context();
    context.expect().returning(|name| load(name) + "!");
    assert_eq!(shout("a"), "REAL A!");
}

#[test]
#[should_panic(expected = "No matching expectation found")]
fn a_call_that_the_context_does_not_match_fails() {
    let context = load_context();
    context.expect().when(args!("a")).return_const("fake");
    shout("b");
}
