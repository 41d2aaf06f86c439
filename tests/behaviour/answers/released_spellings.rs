//! Spellings that a release accepted keep their meaning, whatever rules for values are added.

use mockgen::{args, automock, concretize};
use std::{ffi::OsStr, future::Future, ops::Range, sync::Arc};

#[automock]
trait Port {
    fn size(&self) -> u64;
    fn shared(&self) -> Arc<dyn Send + Sync>;
    fn open(&self, mode: u32, span: Range<u32>) -> bool;
    fn flush(&self) -> impl Future<Output = ()>;
    #[concretize]
    fn run<I: IntoIterator<Item = S>, S: AsRef<OsStr>>(&self, args: I) -> usize;
}

#[test]
fn a_turbofish_names_the_value() {
    let mut port = MockPort::new();
    port.expect_size().return_const::<u32>(5);
    port.expect_shared().return_const::<Arc<dyn Send + Sync>>(Arc::new(1));
    assert_eq!((port.size(), Arc::strong_count(&port.shared())), (5, 2));
}

#[test]
fn an_expression_is_a_value() {
    let mut port = MockPort::new();
    port.expect_open().when(args!(1 | 2, 2..4)).return_const(true);
    port.expect_open().return_const(false);
    assert_eq!([port.open(3, 2..4), port.open(1, 2..4)], [true, false]);
}

#[test]
fn a_returned_future_counts_when_it_is_called() {
    let mut port = MockPort::new();
    port.expect_flush().once().returning(|| Box::pin(async {}));
    drop(port.flush());
    port.checkpoint();
}

#[test]
fn a_bare_concretize_keeps_its_turbofish() {
    let mut port = MockPort::new();
    port.expect_run::<String>().returning(|args| args.count());
    assert_eq!(port.run([String::new()]), 1);
}
