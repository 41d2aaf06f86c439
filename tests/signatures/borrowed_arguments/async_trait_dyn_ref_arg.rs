//! An `async_trait` method taking a reference to a trait object.
use async_trait::async_trait;
use futures::executor::block_on;
use mockgen::*;

pub trait Gauge: Sync {
    fn level(&self) -> u8;
}

impl Gauge for u8 {
    fn level(&self) -> u8 {
        *self
    }
}

#[automock]
#[async_trait]
pub trait Pump {
    async fn top_up(&self, gauge: &dyn Gauge) -> u8;
}

#[test]
fn calls_into_the_trait_object() {
    let mut pump = MockPump::new();
    pump.expect_top_up().returning(|gauge| 100 - gauge.level());
    let gauge = 30u8;
    assert_eq!(block_on(pump.top_up(&gauge)), 70);
}
