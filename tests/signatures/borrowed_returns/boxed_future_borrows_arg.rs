//! A hand-boxed future that holds a mutable argument until it is polled.
use futures::executor::block_on;
use futures::future::BoxFuture;
use mockgen::*;

#[automock]
pub trait Sensor {
    fn sample<'a>(&'a self, out: &'a mut Vec<u8>) -> BoxFuture<'a, usize>;
}

#[test]
fn future_writes_to_the_argument() {
    let mut sensor = MockSensor::new();
    sensor.expect_sample().returning(|out| {
        Box::pin(async move {
            out.push(21);
            out.len()
        })
    });
    let mut out = Vec::new();
    assert_eq!(block_on(sensor.sample(&mut out)), 1);
    assert_eq!(out, [21]);
}
