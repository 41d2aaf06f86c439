//! A call that `never()` forbids runs no real code and is not forgotten, whichever thread makes
//! it.

use mockgen::automock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;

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
