//! The traps of type erasure. These mean most under valgrind; the rest are compile-fail cases.
use crate::failure;
use mockgen::*;
use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;
use std::thread;

#[automock(record)]
pub trait Vault {
    fn text(&self) -> &str;
    fn list(&mut self) -> &mut Vec<u8>;
    #[allow(clippy::mut_from_ref)]
    fn loose_list(&self) -> &mut Vec<u8>;
    fn cell(&self) -> &Cell<u8>;
    fn any(&self) -> &dyn Any;
    fn count(&self) -> usize;
    fn keep(&self, text: Option<&str>);
}

#[test]
fn a_lent_reference_survives_whatever_another_handle_does() {
    let mut vault = MockVault::new();
    let share = vault.share();
    vault.expect_text().return_const("replaced".into());
    let replaced = share.text();
    vault.expect_text().replacing().returning(|| "fresh".into());
    let fresh = [share.text(), share.text()];
    vault.checkpoint();
    vault.expect_text().return_const("reset".into());
    let reset = share.text();
    vault.control().reset();
    drop(vault);
    assert_eq!((replaced, fresh, reset), ("replaced", ["fresh"; 2], "reset"));
}

#[test]
fn two_handles_never_lend_the_same_mut() {
    let mut vault = MockVault::new();
    vault.expect_list().return_var(vec![1]);
    let mut share = vault.share();
    let first = share.list();
    assert!(failure(|| _ = vault.list()).contains("cannot be lent twice"));
    first.push(2);
    drop(share);
    assert_eq!((vault.control().take_failures().len(), vault.list()), (1, &mut vec![1, 2]));
}

#[test]
#[should_panic(expected = "cannot be lent twice")]
fn a_shared_receiver_lends_a_mut_once() {
    let mut vault = MockVault::new();
    vault.expect_loose_list().return_var(Vec::new());
    let _ = (vault.loose_list(), vault.loose_list());
}

#[test]
fn a_builder_is_alive_while_another_handle_is_called_and_reset() {
    let mut vault = MockVault::new();
    let share = vault.share();
    let builder = vault.expect_count().return_const(1usize);
    assert_eq!(share.count(), 1);
    builder.times(1);
    assert!(failure(|| _ = share.count()).contains("more than the expected 1"));
    builder.times(2).return_const(2usize);
    assert_eq!(share.count(), 2);
    share.control().reset();
    assert!(failure(|| _ = builder.once()).contains("was removed"));
    assert_eq!(share.control().take_failures().len(), 2);
}

#[test]
fn a_single_threaded_value_is_neither_touched_nor_dropped_elsewhere() {
    let (mut vault, local) = (MockVault::new(), Rc::new(()));
    let (in_answer, in_matcher) = (Rc::clone(&local), Rc::clone(&local));
    vault.expect_count().returning_st(move || Rc::strong_count(&in_answer));
    vault.expect_keep().withf_st(move |_| Rc::strong_count(&in_matcher) > 0);
    vault.expect_any().return_const(Box::new(Rc::clone(&local)));
    let reports = thread::spawn(move || {
        let reports = [
            failure(|| _ = vault.count()),
            failure(|| vault.keep(None)),
            failure(|| _ = vault.any()),
        ];
        vault.control().take_failures();
        reports
    });
    assert!(reports
        .join()
        .unwrap()
        .iter()
        .all(|report| report.contains("a thread that does not own it")));
    assert_eq!(Rc::strong_count(&local), 4);
}

#[test]
fn a_value_that_is_not_sync_is_lent_to_one_thread_at_a_time() {
    let mut vault = MockVault::new();
    vault.expect_cell().return_const(Cell::new(1));
    let share = vault.share();
    thread::spawn(move || share.cell().set(2)).join().unwrap();
    let held = vault.cell();
    let report =
        thread::scope(|scope| scope.spawn(|| failure(|| _ = vault.cell())).join().unwrap());
    assert!(report.contains("already lent to another thread"));
    assert_eq!((held.get(), vault.control().take_failures().len()), (2, 1));
}

#[test]
#[should_panic(expected = "`text` was not recorded")]
fn a_borrowed_argument_is_not_recorded() {
    let vault = MockVault::loose();
    vault.keep(Some(&String::from("short")));
    vault.received_keep().withf(|text| *text == Some("short")).once();
}

pub trait Handler<Message> {
    type Reply;

    fn handle(&self, message: Message) -> Self::Reply;
}

#[allow(dead_code)]
pub trait Make<T> {
    fn make() -> T;
}

pub trait Sink<T> {
    fn put(&self, value: T) -> usize;
}

mock! {
    Actor<T> {}

    impl<T> Handler<u8> for Actor<T> {
        type Reply = ();
        fn handle(&self, message: u8);
    }

    impl<T> Handler<u32> for Actor<T> {
        type Reply = Box<u64>;
        fn handle(&self, message: u32) -> Box<u64>;
    }

    impl<T> Make<u8> for Actor<T> {
        fn make() -> u8;
    }

    impl<T> Make<(T,)> for Actor<T> {
        fn make() -> (T,);
    }

    impl<T, U: AsRef<str>> Sink<U> for Actor<T> {
        fn put(&self, value: U) -> usize;
    }
}

#[test]
#[should_panic(expected = "has no answer")]
fn a_unit_result_in_one_impl_excuses_no_other() {
    let mut actor = MockActor::<()>::new();
    actor.expect_handle::<u8>();
    actor.expect_handle::<u32>();
    actor.handle(1u8);
    actor.handle(1u32);
}

#[test]
#[should_panic(expected = "may hold a borrow")]
fn a_borrowing_result_in_any_impl_is_refused() {
    MockActor::<&str>::make_context().expect::<(&str,)>().return_const(("",));
}

#[test]
#[should_panic(expected = "`&str` may hold a borrow")]
fn an_impl_parameter_that_the_mock_lacks_belongs_to_the_call() {
    let mut actor = MockActor::<()>::new();
    actor.expect_put::<String>().returning(|value| value.len());
    assert_eq!(actor.put(String::from("ab")), 2);
    actor.expect_put::<&str>().returning(str::len);
}
