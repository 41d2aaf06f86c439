//! Arguments that a matcher or a future cannot take, and copies that have an effect.

use futures::{executor::block_on, stream, Stream, StreamExt};
use mockgen::{args, automock, matching};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{fmt, sync::mpsc};

#[automock]
trait Port {
    fn is_open(&self, number: u32) -> bool;
    fn run(&self, words: impl IntoIterator<Item = String>);
    async fn sum(&self, rows: impl Stream<Item = u32>) -> u32;
    async fn sum_owned(&self, rows: impl Stream<Item = u32> + Send + 'static) -> u32;
}

#[test]
fn a_bar_between_numbers_is_an_operator_and_matching_takes_alternatives() {
    let mut port = MockPort::loose();
    port.expect_is_open().when(args!(1 | 2)).return_const(true);
    assert_eq!([1, 2, 3].map(|number| port.is_open(number)), [false, false, true]);

    port.expect_is_open().replacing().when(args!(matching!(1 | 2))).return_const(true);
    assert_eq!([1, 2, 3].map(|number| port.is_open(number)), [true, true, false]);
}

#[test]
fn an_answer_can_send_an_iterators_items_to_the_test() {
    let (mut port, (send, runs)) = (MockPort::new(), mpsc::channel());
    port.expect_run().returning(move |words| send.send(Vec::from_iter(words)).unwrap());
    port.run(["a".to_owned(), "b".to_owned()]);
    assert_eq!(runs.try_recv().unwrap(), ["a", "b"]);
}

#[tokio::test]
async fn a_stream_is_drained_in_returning_or_awaited_if_it_is_static() {
    let (mut port, local) = (MockPort::new(), vec![1, 2, 4]);
    port.expect_sum().returning(|rows| block_on(rows.collect::<Vec<_>>()).iter().sum());
    port.expect_sum_owned().returning_async(|rows| rows.fold(0, async |sum, row| sum + row));
    assert_eq!(port.sum(stream::iter(local.iter().copied())).await, 7);
    assert_eq!(port.sum_owned(stream::iter(local)).await, 7);
}

#[test]
fn no_history_leaves_a_buffer_unread() {
    static READS: AtomicUsize = AtomicUsize::new(0);
    struct Slot;
    impl fmt::Debug for Slot {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            READS.fetch_add(1, SeqCst);
            Ok(())
        }
    }
    #[automock(no_history)]
    trait Quiet {
        fn fill(&self, into: &mut [Slot]);
    }
    #[automock]
    trait Usual {
        fn fill(&self, into: &mut [Slot]);
    }

    MockQuiet::loose().fill(&mut [Slot]);
    assert_eq!(READS.load(SeqCst), 0);
    MockUsual::loose().fill(&mut [Slot]);
    assert_eq!(READS.load(SeqCst), 1);
}

#[test]
fn record_keeps_a_channel_open_and_capture_does_not() {
    #[automock(record)]
    trait Recording {
        fn subscribe(&self, events: mpsc::Sender<u8>);
    }
    #[automock]
    trait Capturing {
        fn subscribe(&self, events: mpsc::Sender<u8>);
    }

    let (recording, (sender, events)) = (MockRecording::loose(), mpsc::channel());
    recording.subscribe(sender);
    assert_eq!(events.try_recv(), Err(mpsc::TryRecvError::Empty));

    let (mut capturing, (sender, events)) = (MockCapturing::new(), mpsc::channel());
    let calls = capturing.expect_subscribe().capture(|_| ());
    capturing.subscribe(sender);
    assert_eq!((calls.len(), events.try_recv()), (1, Err(mpsc::TryRecvError::Disconnected)));
}
