//! A provided method whose result promises to outlive a `T` with no bound keeps its body, and
//! leaves the rest of the mock alone.

use std::future::Future;

#[mockgen::automock]
trait Pantry {
    fn stock(&self) -> u8;

    fn restocked<T: From<u8>>(&self) -> impl Future<Output = T> + '_ {
        async move { T::from(self.stock()) }
    }
}

#[tokio::test]
async fn the_other_method_is_mocked() {
    let mut pantry = MockPantry::new();
    pantry.expect_stock().return_const(6);
    assert_eq!(pantry.stock(), 6);
    assert_eq!(pantry.restocked::<u32>().await, 6);
}
