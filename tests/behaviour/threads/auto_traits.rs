//! Mocks, their futures, sequences, contexts and builders have the auto traits that mockall's have.

// The mocked items stand in for production code that these tests never call.
#![allow(dead_code)]

use futures::FutureExt;
use mockgen::*;
use std::future::Future;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;

pub struct Meter;

#[automock]
impl Meter {
    pub async fn level(&self) -> u8 {
        0
    }
}

#[automock]
trait Gauge {
    async fn level(&self) -> u8;
}

#[automock]
trait Clock {
    fn now() -> u64;
}

fn job(meter: MockMeter) -> Pin<Box<dyn Future<Output = u8> + Send + Sync>> {
    Box::pin(async move { meter.level().await })
}

#[tokio::test]
async fn the_future_of_an_async_method_is_send_and_sync() {
    let mut meter = MockMeter::new();
    meter.expect_level().return_const(4);
    assert_eq!(job(meter).await, 4);
}

#[tokio::test]
async fn the_future_of_an_async_method_is_unwind_safe() {
    let mut gauge = MockGauge::new();
    gauge.expect_level().returning(|| panic!("burst"));
    assert!(gauge.level().catch_unwind().await.is_err());
}

#[test]
fn mocks_and_sequences_have_every_auto_trait() {
    fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    check::<MockMeter>();
    check::<MockGauge>();
    check::<Sequence>();
}

#[test]
fn builders_and_contexts_are_send_sync_and_unpin() {
    fn check<T: Send + Sync + Unpin>(_: &T) {}
    check(MockGauge::new().expect_level().return_const(4));
    check(&MockClock::now_context());
}
