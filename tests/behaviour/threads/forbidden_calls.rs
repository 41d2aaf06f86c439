//! A call that `never()` forbids runs no real code and is not forgotten, whichever thread makes
//! it.

use mockgen::automock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::{sync::mpsc, thread, time::Duration};

#[automock(wrap)]
trait Disk: Send + Sync {
    fn wipe(&self);
}

static WIPED: AtomicBool = AtomicBool::new(false);

struct Real;

impl Disk for Real {
    fn wipe(&self) {
        WIPED.store(true, SeqCst)
    }
}

#[test]
fn it_does_not_reach_the_wrapped_object() {
    let mut spy = MockDisk::wrapping(Real);
    let given = spy.share();
    spy.expect_wipe().never();
    let _ = thread::spawn(move || given.wipe()).join();
    assert_eq!(spy.control().take_failures().len(), 1);
    assert!(!WIPED.load(SeqCst));
}

#[test]
#[should_panic(expected = "should not have been called")]
fn replacing_does_not_erase_it() {
    let mut disk = MockDisk::loose();
    let (given, mut other) = (disk.share(), disk.share());
    disk.expect_wipe().never();
    let _ = thread::spawn(move || given.wipe()).join();
    other.expect_wipe().replacing();
}

#[test]
fn nothing_but_its_own_chain_lets_a_waiting_call_through() {
    let changes: [fn(&mut MockDisk); 4] = [
        |spy| _ = spy.expect_wipe().replacing().call_real(),
        |spy| _ = spy.expect_wipe().call_real(),
        |spy| spy.control().reset(),
        |spy| _ = spy.control().calls(),
    ];
    for change in changes {
        let mut spy = MockDisk::wrapping(Real);
        let (given, (entered, has_entered)) = (spy.share(), mpsc::channel());
        spy.expect_wipe().withf(move || entered.send(()).is_ok()).never();
        let worker = thread::spawn(move || given.wipe());
        has_entered.recv().unwrap();
        thread::sleep(Duration::from_millis(300));
        change(&mut spy);
        assert!(worker.join().is_err());
        assert_eq!(spy.control().take_failures().len(), 1);
        assert!(!WIPED.load(SeqCst));
    }
}
