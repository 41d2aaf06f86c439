//! `skip` leaves methods unmocked: a provided one keeps its body, a required one fails when called.
use mockgen::*;

#[automock(skip(kilos, dial))]
trait Scale {
    fn grams(&self) -> u32;
    fn dial(&self, other: impl Clone) -> u8;
    fn kilos(&self) -> u32 {
        self.grams() / 1000
    }
}

#[test]
fn a_provided_method_keeps_its_body_on_a_strict_mock() {
    let mut scale = MockScale::new();
    scale.expect_grams().return_const(3000u32);
    assert_eq!(scale.kilos(), 3);
}

#[test]
#[should_panic(expected = "MockScale::dial")]
fn a_required_method_fails_when_called() {
    MockScale::new().dial(1);
}

#[automock(skip(unit, doubled, calibrate))]
trait Meter {
    fn unit() -> char {
        'm'
    }
    fn calibrate() -> u8;
    async fn read(&self) -> u8;
    async fn doubled(&self) -> u8 {
        self.read().await * 2
    }
}

#[test]
fn a_provided_static_method_needs_no_context() {
    assert_eq!(MockMeter::unit(), 'm');
}

#[test]
#[should_panic(expected = "MockMeter::calibrate")]
fn a_required_static_method_fails_when_called() {
    MockMeter::calibrate();
}

#[tokio::test]
async fn a_provided_async_method_keeps_its_body() {
    let mut meter = MockMeter::new();
    meter.expect_read().return_const(4);
    assert_eq!(meter.doubled().await, 8);
}
