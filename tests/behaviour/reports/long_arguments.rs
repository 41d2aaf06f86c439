//! Cutting a long argument's text does not disturb its `Debug`.

use std::{fmt, sync::Mutex};

struct Log(Mutex<Vec<u32>>);

impl fmt::Debug for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.lock().unwrap().iter().for_each(|entry| write!(f, "{entry} ").unwrap());
        Ok(())
    }
}

#[mockgen::automock]
trait Sink {
    fn flush(&self, log: &Log);
}

#[test]
fn a_debug_that_unwraps_its_writes_does_not_panic() {
    let (mut sink, log) = (MockSink::new(), Log(Mutex::new((0..200).collect())));
    sink.expect_flush().return_const(());
    sink.flush(&log);
    assert!(!log.0.is_poisoned());
}
