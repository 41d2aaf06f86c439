//! No abort, poisoned lock or lost failure, while unwinding or when a `Debug` calls a mock.
use futures::{executor::block_on, future::BoxFuture};
use mockgen::*;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::{fmt, thread};

#[automock]
pub trait Connection {
    fn close(&self);
    fn accepts(&self, port: u16) -> bool;
    fn receive(&self) -> BoxFuture<'static, u8>;
}

struct Session(MockConnection);

impl Drop for Session {
    fn drop(&mut self) {
        self.0.close();
    }
}

#[test]
fn a_call_refused_while_unwinding_leaves_the_first_panic_as_the_result() {
    let mut connection = MockConnection::new();
    connection.expect_close().returning_st(|| ());
    let worker = thread::spawn(move || {
        let _session = Session(connection);
        panic!("first")
    });
    assert_eq!(worker.join().unwrap_err().downcast_ref::<&str>(), Some(&"first"));
}

#[test]
fn a_call_forbidden_while_unwinding_leaves_the_first_panic_as_the_result() {
    let mut connection = MockConnection::new();
    connection.expect_close().never();
    let worker = thread::spawn(move || {
        let _session = Session(connection);
        panic!("first")
    });
    assert_eq!(worker.join().unwrap_err().downcast_ref::<&str>(), Some(&"first"));
}

#[test]
fn a_future_polled_on_the_wrong_thread_is_a_remembered_failure() {
    let mut connection = MockConnection::new();
    connection.expect_receive().once().returning_async_st(|| async { 1 });
    let future = connection.receive();
    assert!(thread::spawn(|| block_on(future)).join().is_err());
    assert!(connection.control().try_verify().is_err(), "the swallowed failure is lost");
}

#[test]
fn a_panicking_matcher_leaves_the_mock_usable() {
    let mut connection = MockConnection::new();
    connection.expect_accepts().withf(|port| 80 / *port == 1).return_const(true);
    assert!(catch_unwind(AssertUnwindSafe(|| connection.accepts(0))).is_err());
    assert!(connection.accepts(80));
    connection.control().take_failures();
}

#[automock]
pub trait Device {
    fn name(&self) -> String;
    fn release(&self);
    fn attach(&self, port: &Port);
}

#[automock]
pub trait Hook {
    fn opened(&self, port: &Port);
}

struct Lease<'a>(&'a dyn Device);

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.0.release();
    }
}

/// Its `Debug` calls the device twice: directly, and from the destructor of a guard.
pub struct Port(Box<dyn Device>);

impl fmt::Debug for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Lease(&*self.0).0.name())
    }
}

fn named_device() -> MockDevice {
    let mut device = MockDevice::new();
    device.expect_name().return_const("d");
    device.expect_release().return_const(());
    device
}

#[test]
fn an_arguments_debug_may_call_another_mock() {
    let mut hook = MockHook::new();
    hook.expect_opened().return_const(());
    hook.opened(&Port(Box::new(named_device())));
}

#[test]
fn an_arguments_debug_may_call_the_mock_that_it_is_passed_to() {
    let mut device = named_device();
    device.expect_attach().once();
    device.attach(&Port(Box::new(device.share())));
}

#[test]
fn verifying_in_a_destructor_keeps_quiet_while_unwinding() {
    struct Checked(MockConnection);

    impl Drop for Checked {
        fn drop(&mut self) {
            self.0.control().verify();
            self.0.control().verify_no_other_calls();
        }
    }

    let worker = thread::spawn(|| {
        let mut checked = Checked(MockConnection::loose());
        checked.0.expect_close().once();
        checked.0.accepts(80);
        panic!("first")
    });
    assert_eq!(worker.join().unwrap_err().downcast_ref::<&str>(), Some(&"first"));
}
