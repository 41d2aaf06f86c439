//! Built as a program of its own. It runs the one workload that its arguments name, at the size that
//! they give, so that the caller can measure the processor time of the whole process.

use mockgen::{automock, predicate::lt, verified, Sequence};
use std::sync::Barrier;
use std::time::Duration;

#[automock]
trait Meter {
    fn read(&self, lane: usize) -> usize;
}

#[automock(record)]
trait Bell {
    fn ring(&self);
}

fn calls_from(threads: usize) {
    const CALLS: usize = 128_000;
    let mut meter = MockMeter::new();
    meter.expect_read().with(lt(threads)).times(CALLS).return_const(1usize);
    let (meter, start) = (&meter, &Barrier::new(threads));
    std::thread::scope(|scope| {
        for lane in 0..threads {
            scope.spawn(move || {
                start.wait();
                (0..CALLS / threads).map(|_| meter.read(lane)).sum::<usize>()
            });
        }
    });
}

fn overrides_on_a_loose_mock(size: usize) {
    let mut meter = MockMeter::loose();
    for _ in 0..size {
        meter.expect_read().overriding().once().return_const(1usize);
        assert_eq!((meter.read(0), meter.read(0)), (1, 0));
    }
}

fn waits_for_calls_already_made(size: usize) {
    let mut meter = MockMeter::loose();
    let calls = meter.expect_read().capture(|_| ());
    (0..size).for_each(|_| assert_eq!(meter.read(0), 0));
    (1..=size).for_each(|count| calls.wait_for(count, Duration::from_secs(30)));
}

fn steps_in_a_sequence(size: usize) {
    let (mut meter, mut sequence) = (MockMeter::new(), Sequence::new());
    let mut chain = meter.expect_read().in_sequence(&mut sequence);
    for step in 0..size {
        chain = chain.once().return_const(step).then();
    }
    (0..size).for_each(|step| assert_eq!(meter.read(0), step));
}

#[verified]
fn short_lived_mocks_beside_live_ones(size: usize) {
    let _live: Vec<_> = (0..size).map(|_| MockMeter::new()).collect();
    (0..size).for_each(|_| drop(MockMeter::new()));
}

fn counts_after_each_call(size: usize) {
    let bell = MockBell::loose();
    for count in 1..=size {
        bell.ring();
        assert_eq!(bell.received_ring().count(), count);
    }
}

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    let workload = match arguments[1].as_str() {
        "threads" => calls_from,
        "overrides" => overrides_on_a_loose_mock,
        "waits" => waits_for_calls_already_made,
        "steps" => steps_in_a_sequence,
        "mocks" => short_lived_mocks_beside_live_ones,
        "counts" => counts_after_each_call,
        other => panic!("no workload `{other}`"),
    };
    workload(arguments[2].parse().expect("a size"));
}
