//! Built as a program of its own for each framework, with the crate's name put in.

use framework::{automock, predicate::eq};
use std::hint::black_box;
use std::time::Instant;

#[automock]
trait Counter {
    fn get(&self, key: u32) -> u32;
}

const CALLS: u32 = 2_000_000;

fn nanoseconds_a_call(name: &str, arrange: impl FnOnce(&mut MockCounter)) {
    let mut mock = MockCounter::new();
    arrange(&mut mock);
    let (started, mut calls) = (Instant::now(), 0);
    while calls < CALLS {
        black_box(mock.get(black_box(7)));
        calls += 1;
    }
    println!("{name}, ns\t{}", started.elapsed().as_nanos() as f64 / f64::from(CALLS));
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
    nanoseconds_a_call("`return_const`", |mock| _ = mock.expect_get().return_const(1u32));
    nanoseconds_a_call("`with(eq(..))` and `returning`", |mock| _ = mock.expect_get().with(eq(7)).returning(|key| key));
    nanoseconds_a_call("`withf` and `returning`", |mock| _ = mock.expect_get().withf(|key| *key == 7).returning(|key| key));
    memory_growth();
    milliseconds_to_drain(1_000);
    milliseconds_to_drain(10_000);
}
