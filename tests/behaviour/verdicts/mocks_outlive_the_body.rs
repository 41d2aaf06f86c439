//! Mocks keep answering after a verified body, so the destructor of an unused answer may call one.

use mockgen::{automock, verified};

#[automock]
pub trait Registry {
    fn release(&self);
}

pub struct Lease(MockRegistry);

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.release();
    }
}

#[allow(dead_code, reason = "its answer must stay unused")]
#[automock]
pub trait Pool {
    fn lease(&self) -> Lease;
}

#[verified]
#[tokio::test]
async fn the_destructor_of_an_unused_answer_may_call_a_mock() {
    let mut registry = MockRegistry::new();
    registry.expect_release().return_const(());
    let (lease, mut pool) = (Lease(registry), MockPool::new());
    pool.expect_lease().return_once(move || lease);
    tokio::spawn(async move {
        let _idle_server = pool;
        std::future::pending::<()>().await
    });
}
