use super::framework::*;
use std::fmt::Debug;

struct Private(u8);

pub struct Engine {
    speed: u32,
}

#[automock]
impl Engine {
    pub const CYLINDERS: u8 = 4;

    pub fn new(speed: u32) -> Self {
        Self { speed }
    }

    pub fn speed(&self) -> u32 {
        self.speed
    }

    fn tune(&mut self, mut part: Private) -> Private {
        part.0 += 1;
        part
    }

    pub(crate) async fn start(&self) -> bool {
        true
    }

    pub fn gauge(&self) -> impl Gauge {
        self.speed
    }
}

pub trait Gauge {
    fn read(&self) -> u32;
}

impl Gauge for u32 {
    fn read(&self) -> u32 {
        *self
    }
}

#[test]
fn an_inherent_impl() {
    let context = MockEngine::new_context();
    context.expect().returning(|speed| {
        let mut engine = MockEngine::default();
        engine.expect_speed().return_const(speed);
        engine
    });
    let mut engine = MockEngine::new(7);
    engine.expect_tune().returning(|part| part);
    engine.expect_start().return_const(false);
    engine.expect_gauge().returning(|| Box::new(5));
    assert_eq!((engine.speed(), engine.tune(Private(1)).0, engine.gauge().read(), MockEngine::CYLINDERS), (7, 1, 5, 4));
    assert!(!futures::executor::block_on(engine.start()));
}

struct Countdown(u8);

#[automock]
impl Iterator for Countdown {
    type Item = u8;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.checked_sub(1)
    }
}

#[test]
fn a_trait_impl() {
    let mut countdown = MockCountdown::new();
    countdown.expect_next().times(2).return_const(Some(1));
    countdown.expect_next().return_const(None);
    assert_eq!(countdown.sum::<u8>(), 2);
}

struct Ring<T, const N: usize>([T; N]);

#[automock]
impl<T: Copy + Debug, const N: usize> Ring<T, N> {
    fn all(&self) -> [T; N] {
        self.0
    }
}

#[test]
fn type_and_const_parameters() {
    let mut ring = MockRing::<u8, 2>::new();
    ring.expect_all().return_const([1, 2]);
    assert_eq!(ring.all(), [1, 2]);
}

struct Cursor<'a>(&'a str);

#[automock]
impl<'a> Cursor<'a> {
    fn skip(&self, prefix: &'a str) -> usize {
        self.0.len() - prefix.len()
    }
}

#[test]
fn a_lifetime_parameter() {
    fn run<'a>(cursor: &MockCursor<'a>, prefix: &'a str) -> usize {
        cursor.skip(prefix)
    }
    let prefix = String::from("ab");
    let mut cursor = MockCursor::new();
    cursor.expect_skip().returning(|prefix| prefix.len());
    assert_eq!(run(&cursor, &prefix), 2);
}
