//! `async_trait` under `cfg_attr`, and the forms of `trait_variant::make`.
use async_trait::async_trait;
use mockgen::*;

#[async_trait(?Send)]
trait Gauge {
    async fn level(&self) -> u8;
}

// The `?Send` half of the pair is live, as it is on wasm32.
mock! {
    #[automock(wrap)]
    Dial {}
    #[cfg_attr(all(), async_trait(?Send))]
    #[cfg_attr(any(), async_trait)]
    impl Gauge for Dial {
        async fn level(&self) -> u8;
    }
}

#[tokio::test]
async fn wrap_follows_the_live_half_of_a_cfg_attr_pair() {
    let mut dial = MockDial::new();
    dial.expect_level().return_const(4);
    assert_eq!(dial.level().await, 4);
}

trait Scanner {
    async fn scan(&self, rate: &(dyn Fn(&str) -> usize + Sync)) -> usize;
}

mock! {
    Probe {}
    #[cfg_attr(any(), async_trait::async_trait)]
    impl Scanner for Probe {
        async fn scan(&self, rate: &(dyn Fn(&str) -> usize + Sync)) -> usize;
    }
}

#[tokio::test]
async fn a_callback_takes_any_lifetime_when_async_trait_is_switched_off() {
    let mut probe = MockProbe::new();
    probe.expect_scan().returning(|rate| rate(&String::from("abc")));
    assert_eq!(probe.scan(&|text| text.len()).await, 3);
}

// `trait_variant::make` drops `async` and keeps the body, so the body yields a future.
#[automock]
#[trait_variant::make(Send)]
trait Tank {
    #[allow(clippy::manual_async_fn)]
    async fn level(&self) -> u8 {
        async { 3 }
    }
}

#[tokio::test]
async fn a_variant_with_a_provided_body_is_mocked() {
    let mut tank = MockTank::new();
    tank.expect_level().return_const(4);
    assert_eq!(tank.level().await, 4);
}

#[automock]
#[trait_variant::make(Send + Sync)]
trait Well {
    async fn level(&self) -> u8;
}

#[tokio::test]
async fn a_variant_may_be_send_and_sync() {
    let mut well = MockWell::new();
    well.expect_level().return_const(4);
    assert_eq!(well.level().await, 4);
}

#[automock(target = Cistern)]
#[trait_variant::make(Cistern: Send + Sync)]
trait LocalCistern {
    async fn level(&self) -> u8;
}

#[tokio::test]
async fn a_named_variant_may_be_send_and_sync() {
    let mut cistern = MockCistern::new();
    cistern.expect_level().return_const(4);
    assert_eq!(Cistern::level(&cistern).await, 4);
}

#[automock]
#[trait_variant::make(Send + Unpin)]
pub trait Spring {
    async fn level(&self, depth: u8) -> u8;
}

#[tokio::test]
async fn a_variant_may_ask_for_futures_that_are_unpin() {
    let mut spring = MockSpring::new();
    spring.expect_level().returning(|depth| depth + 1);
    assert_eq!((&mut spring.level(3)).await, 4);
}
