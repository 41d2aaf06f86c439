//! Built as a program of its own for each framework, with the crate's name put in. It prints one
//! `name<tab>number` line for each thing that it measures, and the slow ones only with `--all`.

use framework::{automock, predicate::eq};
use std::hint::black_box;
use std::time::Instant;

#[automock]
trait Counter {
    fn get(&self, key: u32) -> u32;
    fn name(&self) -> &str;
}

const BATCHES: u32 = 100;
const CALLS: u32 = 10_000;

/// The fastest batch, which is the one that the machine's other work disturbed least.
macro_rules! nanoseconds_a_call {
    ($name:literal, |$mock:ident| $arrange:expr, $call:expr) => {{
        let mut $mock = MockCounter::new();
        $arrange;
        let mut fastest = f64::MAX;
        for _ in 0..BATCHES {
            let (started, mut calls) = (Instant::now(), 0);
            while calls < CALLS {
                black_box($call);
                calls += 1;
            }
            fastest = fastest.min(started.elapsed().as_nanos() as f64 / f64::from(CALLS));
        }
        println!("{}, ns\t{fastest}", $name);
    }};
}

/// A new mock each time, so this is what the calls of a typical test cost.
fn microseconds_a_test() {
    const TESTS: u32 = 20_000;
    let started = Instant::now();
    for _ in 0..TESTS {
        let mut mock = MockCounter::new();
        mock.expect_get().with(eq(7)).once().returning(|key| key);
        black_box(mock.get(black_box(7)));
    }
    let each = started.elapsed().as_secs_f64() * 1e6 / f64::from(TESTS);
    println!("make a mock, arrange, call once and verify, µs\t{each}");
}

fn milliseconds_to_drain(count: u32) {
    let mut mock = MockCounter::new();
    let started = Instant::now();
    for key in 0..count {
        mock.expect_get().with(eq(key)).once().return_const(key);
    }
    (0..count).for_each(|key| assert_eq!(mock.get(key), key));
    println!("set up and drain {count} one-shots, ms\t{}", started.elapsed().as_secs_f64() * 1000.0);
}

/// Not a number where there is no `/proc`.
fn resident_kilobytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with("RssAnon:"));
    line.and_then(|line| line.split_whitespace().nth(1)?.parse().ok()).unwrap_or(f64::NAN)
}

fn memory_growth() {
    let mut mock = MockCounter::new();
    mock.expect_get().with(eq(7)).returning(|key| key);
    let after = |calls: u32| {
        (0..calls).for_each(|_| _ = black_box(mock.get(7)));
        resident_kilobytes()
    };
    let warm = after(1_000);
    println!("memory gained over 10 million calls, kB\t{}", after(10_000_000) - warm);
}

fn main() {
    let key = black_box(7);
    nanoseconds_a_call!("`return_const`", |mock| mock.expect_get().return_const(1u32), mock.get(key));
    nanoseconds_a_call!(
        "`with(eq(..))` and `returning`",
        |mock| mock.expect_get().with(eq(7)).returning(|key| key),
        mock.get(key)
    );
    nanoseconds_a_call!(
        "`withf` and `returning`",
        |mock| mock.expect_get().withf(|key| *key == 7).returning(|key| key),
        mock.get(key)
    );
    nanoseconds_a_call!(
        "the third of three expectations",
        |mock| (5..8).for_each(|key| _ = mock.expect_get().with(eq(key)).returning(|key| key)),
        mock.get(key)
    );
    nanoseconds_a_call!("a lent `&str`", |mock| mock.expect_name().return_const("a".into()), mock.name());
    microseconds_a_test();
    milliseconds_to_drain(1_000);
    if std::env::args().any(|argument| argument == "--all") {
        milliseconds_to_drain(10_000);
        memory_growth();
    }
}
