//! Once a method's history is full, most calls take a shorter way through the engine. Every rule
//! must hold there too.
use mockgen::predicate::eq;
use mockgen::{automock, Sequence};
use std::cell::Cell;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::Arc;
use std::thread;

const MANY: usize = 100;

#[automock]
trait Meter {
    fn read(&self, channel: u8) -> usize;
    fn tick(&self);
    fn unit(&self) -> &str;
    fn dial(&self) -> &Cell<u8>;
}

fn failure<T>(meter: &MockMeter, call: impl FnOnce() -> T) -> String {
    assert!(catch_unwind(AssertUnwindSafe(call)).is_err());
    meter.control().take_failures().concat()
}

#[test]
fn counts_are_exact() {
    let mut meter = MockMeter::new();
    meter.expect_read().times(MANY).return_const(1usize);
    meter.expect_tick().times(MANY);
    meter.expect_unit().times(MANY).return_const("kWh".into());
    for call in 1..=MANY {
        assert!(meter.control().try_verify().is_err(), "before call {call}");
        meter.tick();
        assert_eq!((meter.read(0), meter.unit()), (1, "kWh"));
    }
    meter.control().verify();
    assert_eq!(meter.control().calls().len(), 3 * MANY);
    let too_many = "called 101 times which is more than the expected 100";
    assert!(failure(&meter, || meter.read(0)).contains(too_many));
    assert!(failure(&meter, || meter.tick()).contains(too_many));
    assert!(failure(&meter, || meter.unit()).contains(too_many));
}

#[test]
fn the_next_step_is_not_taken_for_the_last() {
    let mut meter = MockMeter::new();
    meter.expect_read().with(eq(1)).never().overriding();
    let read = meter.expect_read().times(MANY).return_const(1usize);
    read.then().return_once(|_| 2);
    assert_eq!((0..MANY).map(|_| meter.read(0)).sum::<usize>(), MANY);
    // Its report looks at the other expectation's steps.
    assert!(failure(&meter, || meter.read(1)).contains("should not have been called"));
    assert_eq!(meter.read(0), 2);
    assert!(failure(&meter, || meter.read(0)).contains("called twice"));
}

#[test]
fn a_builder_takes_effect_in_the_middle_of_a_loop() {
    let mut meter = MockMeter::new();
    let share = meter.share();
    let warm_up = || (0..MANY).for_each(|_| _ = share.read(0));
    let builder = meter.expect_read().return_const(1usize);
    warm_up();
    builder.return_const(2usize);
    assert_eq!(share.read(0), 2);
    warm_up();
    builder.times(..=2 * MANY + 1);
    assert!(failure(&share, || share.read(0)).contains("more than the expected 201"));
    builder.times(..);
    warm_up();
    let channels = builder.capture(|channel| *channel);
    share.read(7);
    assert_eq!(channels.to_vec(), [7]);
}

#[test]
fn a_sequence_still_moves_on() {
    let (mut meter, mut order) = (MockMeter::new(), Sequence::new());
    meter.expect_read().times(1..).in_sequence(&mut order).return_const(1usize);
    meter.expect_tick().once().in_sequence(&mut order);
    (0..MANY).for_each(|_| _ = meter.read(0));
    meter.tick();
    assert!(failure(&meter, || meter.read(0)).contains("Method sequence violation"));
}

#[test]
fn a_single_threaded_value_stays_on_its_thread() {
    let mut meter = MockMeter::new();
    meter.expect_read().returning_st(|_| 1);
    meter.expect_unit().return_const_st("kWh".into());
    meter.expect_dial().return_const(Cell::new(0));
    for _ in 0..MANY {
        meter.dial().set((meter.read(0) + meter.unit().len()) as u8);
    }
    let elsewhere = |call: fn(&MockMeter)| {
        thread::scope(|scope| scope.spawn(|| failure(&meter, || call(&meter))).join().unwrap())
    };
    assert!(elsewhere(|meter| _ = meter.read(0)).contains("does not own it"));
    assert!(elsewhere(|meter| _ = meter.unit()).contains("does not own it"));
    assert!(elsewhere(|meter| _ = meter.dial()).contains("already lent to another thread"));
}

#[test]
fn each_handle_takes_its_own_loan_and_takes_it_again_after_it_ended() {
    let mut meter = MockMeter::new();
    meter.expect_unit().return_const("kilowatt hours".into());
    let (first, mut second) = (meter.share(), meter.share());
    (0..MANY).for_each(|_| _ = first.unit());
    (0..MANY).for_each(|_| _ = second.unit());
    second.expect_tick();
    let unit = second.unit();
    drop(first);
    meter.checkpoint();
    let _reuse_of_the_memory = vec![String::from("something else"); MANY];
    assert_eq!(unit, "kilowatt hours");
}

#[test]
fn a_matcher_runs_once_for_a_call_whatever_it_does_to_the_queue() {
    let mut meter = MockMeter::new();
    let (runs, mut share) = (Arc::new(AtomicUsize::new(0)), meter.share());
    let counted = Arc::clone(&runs);
    meter.expect_read().return_const(1usize).withf(move |channel| {
        counted.fetch_add(1, Ordering::Relaxed);
        if *channel > 0 {
            share.expect_read().with(eq(99)).overriding().return_const(99usize);
        }
        *channel < 2
    });
    meter.expect_read().return_const(2usize);
    (0..MANY).for_each(|_| _ = meter.read(0));
    assert_eq!([meter.read(1), meter.read(2), meter.read(99)], [1, 2, 99]);
    assert_eq!(runs.load(Ordering::Relaxed), MANY + 2);
    meter.checkpoint();
}

#[test]
fn an_answer_that_re_enters_itself_still_fails() {
    let mut meter = MockMeter::new();
    let share = meter.share();
    meter.expect_read().returning(move |channel| if channel > 0 { share.read(0) } else { 0 });
    (0..MANY).for_each(|_| _ = meter.read(0));
    assert!(failure(&meter, || meter.read(1)).contains("returning_concurrent"));
    assert_eq!(meter.read(0), 0);
    meter.checkpoint();
}
