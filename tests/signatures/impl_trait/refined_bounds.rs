//! A method in `mock!` may promise more of its `impl Trait` than the trait does, without a
//! warning.

#![deny(warnings)]
use std::future::Future;

trait Alarm {
    fn wait(&self, seconds: u32) -> impl Future<Output = ()>;
}

mockgen::mock! {
    Clock {}
    impl Alarm for Clock {
        fn wait(&self, seconds: u32) -> impl Future<Output = ()> + Send;
    }
}

#[test]
fn waits() {
    let mut clock = MockClock::new();
    clock.expect_wait().once().returning(|_| Box::pin(async {}));
    drop(clock.wait(3));
}
