//! The builders together, and on generic, static, async and lending methods.
use futures::{executor::block_on, FutureExt};
use mockgen::{doubles::Property, predicate::*, *};
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

#[automock(record)]
pub trait Device {
    fn read(&self, port: u8) -> u8;
    fn name(&self) -> &str;
    fn set_name(&mut self, name: &str) -> bool;
    fn write(&mut self, port: u8, value: u8);
    fn load<T: Default + Clone + Send + 'static>(&self, fallback: T) -> T;
    fn open(port: u8) -> Result<u8, String> {
        Ok(port)
    }
    fn watch(&self, port: u8, on_change: Box<dyn FnMut(u8) -> u8 + Send>);
    async fn poll(&self, port: u8) -> u8;
    async fn label(&self) -> &str;
}

#[test]
fn steps_and_values_on_every_kind_of_method() {
    let (mut device, open) = (MockDevice::new(), MockDevice::open_context());
    device
        .expect_name()
        .return_each(["a".into()])
        .then()
        .returning(|| "b".into())
        .then()
        .return_default();
    device.expect_load::<u8>().return_each([1]).then().return_default();
    device.expect_poll().return_once(|port| port).then().returning_concurrent(|port| port * 2);
    device.expect_label().returning_async(|| async { "late".into() });
    open.expect().return_const(Err("busy".into())).then().call_real().then().return_default();
    assert_eq!([device.name(), device.name(), device.name()], ["a", "b", ""]);
    assert_eq!(
        [device.load(9u8), device.load(9u8), block_on(device.poll(2)), block_on(device.poll(2))],
        [1, 0, 2, 4]
    );
    assert_eq!(
        [MockDevice::open(3), MockDevice::open(3), MockDevice::open(3)],
        [Err("busy".into()), Ok(3), Ok(0)]
    );
    assert_eq!(block_on(device.label()), "late");
}

#[test]
fn a_closed_step_demands_nothing_but_a_counted_one_does() {
    let mut device = MockDevice::new();
    device.expect_read().return_const(1).then().once().return_const(2);
    assert!(device.control().try_verify().unwrap_err().contains("step 2 of 2"));
    assert_eq!([device.read(0), device.read(0)], [1, 2]);
    device.expect_read().return_const(3).then().return_const(4);
}

#[test]
fn a_sequence_waits_for_all_of_an_expectations_steps() {
    let (mut device, mut sequence) = (MockDevice::new(), Sequence::new());
    device
        .expect_read()
        .in_sequence(&mut sequence)
        .once()
        .return_const(1)
        .then()
        .once()
        .return_const(2);
    device.expect_name().in_sequence(&mut sequence).return_default();
    device.read(0);
    assert!(crate::failure(|| _ = device.name()).contains("Method sequence violation"));
    assert_eq!((device.read(0), device.name(), device.control().take_failures().len()), (2, "", 1));
}

#[test]
fn a_replaced_expectation_does_not_hold_its_sequence_up() {
    let (mut device, mut sequence) = (MockDevice::new(), Sequence::new());
    device.expect_read().once().in_sequence(&mut sequence);
    device.expect_name().once().in_sequence(&mut sequence).return_default();
    device.expect_read().replacing().never();
    assert_eq!(device.name(), "");
}

#[test]
#[should_panic(expected = "should not have been called")]
fn an_overriding_never_forbids_what_the_set_up_allows() {
    let mut device = MockDevice::new();
    device.expect_read().return_const(1);
    device.expect_read().with(eq(7)).overriding().never();
    assert_eq!(device.read(1), 1);
    device.read(7);
}

#[test]
fn overriding_and_replacing_keep_to_one_type_and_work_on_contexts() {
    let (mut device, open) = (MockDevice::new(), MockDevice::open_context());
    device.expect_load::<u8>().return_const(1);
    device.expect_load::<char>().return_const('a');
    device.expect_load::<u8>().replacing().return_const(2);
    open.expect().return_const(Ok(1));
    open.expect().overriding().once().return_const(Ok(2));
    assert_eq!(
        (device.load(0u8), device.load(' '), MockDevice::open(0), MockDevice::open(0)),
        (2, 'a', Ok(2), Ok(1))
    );
}

#[test]
fn inspectors_run_in_order_on_every_step_before_the_answer() {
    let (mut device, log) = (MockDevice::new(), Property::new(Vec::new()));
    let note = |what: &'static str| {
        let log = log.clone();
        move || log.update(|log| log.push(what))
    };
    let (first, second, answer) = (note("first"), note("second"), note("answer"));
    device
        .expect_write()
        .inspect(move |_, _| first())
        .returning(move |_, _| answer())
        .then()
        .inspect(move |_, _| second());
    device.write(0, 0);
    device.write(0, 0);
    assert_eq!(log.get(), ["first", "second", "answer", "first", "second"]);
}

#[test]
fn a_property_behind_a_borrowing_getter_and_setter() {
    let (mut device, name) = (MockDevice::new(), Property::new(String::from("old")));
    device.expect_name().return_from(&name);
    device.expect_set_name().store_in(&name).return_const(true).then().return_const(false);
    assert!(device.set_name("new") && !device.set_name("refused"));
    assert_eq!(device.name(), "new");
}

#[test]
fn an_indexer_keeps_state() {
    let (mut device, ports) = (MockDevice::new(), Property::<HashMap<u8, u8>>::default());
    let written = ports.clone();
    device
        .expect_write()
        .returning(move |port, value| _ = written.update(|ports| ports.insert(port, value)));
    device.expect_read().returning(move |port| ports.update(|ports| ports[&port]));
    device.write(1, 5);
    assert_eq!(device.read(1), 5);
}

#[test]
fn an_owned_closure_is_kept_and_called_later() {
    let (mut device, kept) = (MockDevice::new(), Property::new(None));
    let slot = kept.clone();
    device.expect_watch().returning(move |_, on_change| slot.set(Some(on_change)));
    device.watch(1, Box::new(|value| value + 1));
    assert_eq!(kept.update(Option::take).unwrap()(4), 5);
}

#[test]
fn questions_about_generic_static_async_and_uncopyable_calls() {
    let (device, other, open) =
        (MockDevice::loose(), MockDevice::loose(), MockDevice::open_context());
    open.expect().return_default();
    assert_eq!((device.load(0u8), block_on(other.poll(2)), MockDevice::open(3)), (0, 0, Ok(0)));
    device.watch(4, Box::new(|value| value));
    device.received_load::<u8>().with(eq(0)).before(other.received_poll().with(eq(2)));
    device.received_load::<char>().never();
    device.received_watch().with(eq(4), always()).times(1..);
    open.received().with(eq(3)).once();
    device.control().verify_no_other_calls();
    let refusal = crate::failure(|| _ = device.received_watch().withf(|_, _| true).count());
    assert!(
        refusal.contains("`on_change` was not recorded") && refusal.contains("capture"),
        "{refusal}"
    );
}

#[test]
fn a_recording_mock_keeps_every_call_and_reset_forgets_them() {
    let device = MockDevice::loose();
    (0..100).for_each(|port| _ = device.read(port));
    assert_eq!(device.received_read().with(ge(90)).count(), 10);
    assert_eq!(device.control().calls()[99], "MockDevice::read(99)");
    device.control().reset();
    assert_eq!((device.received_read().count(), device.control().calls().len()), (0, 0));
}

#[test]
fn single_threaded_forms_of_the_new_builders() {
    let (mut device, shared) = (MockDevice::new(), Rc::new(std::cell::Cell::new(0)));
    let (seen, source, late) = (shared.clone(), shared.clone(), shared.clone());
    device
        .expect_read()
        .inspect_st(move |port| seen.set(*port))
        .return_each_st([1].map(move |n| n + source.get()));
    device
        .expect_poll()
        .returning_async_st(move |_| std::future::ready(late.clone()).map(|late| late.get()));
    assert_eq!((device.read(7), block_on(device.poll(0))), (1, 7));
}

#[test]
fn builders_without_a_meaning_say_so() {
    type Misuse = fn(&mut MockDevice);
    let cases: [(&str, Misuse); 4] = [
        ("never ends", |device| _ = device.expect_read().times(1..).then()),
        ("after `then()`", |device| _ = device.expect_read().then().with(eq(1))),
        ("does not return its receiver", |device| _ = device.expect_read().return_self()),
        ("nothing real to call", |device| {
            device.expect_read().call_real();
            device.read(0);
        }),
    ];
    for (fact, misuse) in cases {
        let report = crate::failure(|| misuse(&mut MockDevice::new()));
        assert!(report.contains(fact), "{report}");
    }
}

#[tokio::test(start_paused = true)]
async fn slow_and_hanging_answers_under_a_paused_clock() {
    let mut device = MockDevice::new();
    device.expect_poll().return_pending().then().returning_async(|port| async move {
        tokio::time::sleep(Duration::from_secs(60)).await;
        port
    });
    let started = tokio::time::Instant::now();
    assert!(tokio::time::timeout(Duration::from_secs(3600), device.poll(1)).await.is_err());
    assert_eq!((device.poll(2).await, started.elapsed().as_secs()), (2, 3660));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_task_is_awaited_without_sleeping() {
    let mut device = MockDevice::new();
    let ports = device.expect_poll().return_const(0).capture(|port| *port);
    let share = device.share();
    tokio::spawn(async move { (share.poll(1).await, share.poll(2).await) });
    ports.reached(2).await;
    assert_eq!((ports.take(), ports.len()), (vec![1, 2], 0));
}

#[test]
#[should_panic(expected = "waiting for 1 call(s); 0 captured")]
fn waiting_gives_up() {
    MockDevice::new()
        .expect_write()
        .capture(|port, _| *port)
        .wait_for(1, Duration::from_millis(10));
}
