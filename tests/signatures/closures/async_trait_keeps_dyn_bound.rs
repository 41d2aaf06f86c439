//! `#[async_trait]` leaves the `'_` of `dyn Trait + '_` inside `Fn(..)` unnamed, and so does the
//! mock.

#[mockgen::automock]
#[async_trait::async_trait]
pub trait Log {
    async fn each(&self, show: Box<dyn Fn(Box<dyn std::fmt::Debug + '_>) + Send>) -> u8;
}

#[tokio::test]
async fn such_a_closure_is_taken() {
    let mut log = MockLog::new();
    log.expect_each().return_const(2u8);
    assert_eq!(log.each(Box::new(|_| ())).await, 2);
}
