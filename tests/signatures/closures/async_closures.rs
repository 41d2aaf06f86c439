//! A method that takes an async closure is arranged like one that takes a plain closure.
use mockgen::*;

#[automock]
trait Ledger {
    async fn within(&self, work: impl AsyncFnOnce(u8) -> u8) -> u8;
    async fn each(&self, visit: impl AsyncFnMut(&str)) -> u8;
    async fn retry(&self, limit: u8, attempt: impl AsyncFn() -> bool) -> u8;
}

#[tokio::test]
async fn async_fn_once() {
    let mut ledger = MockLedger::new();
    ledger.expect_within().return_const(1);
    assert_eq!(ledger.within(async |n| n).await, 1);
}

#[tokio::test]
async fn async_fn_mut_that_borrows_a_local() {
    let (mut ledger, mut seen) = (MockLedger::new(), Vec::new());
    ledger.expect_each().once().return_const(2);
    assert_eq!(ledger.each(async |line: &str| seen.push(line.len())).await, 2);
}

#[tokio::test]
async fn async_fn_beside_a_plain_argument() {
    let mut ledger = MockLedger::new();
    ledger.expect_retry().withf(|limit, _| *limit == 3).returning(|limit, _| limit + 1);
    assert_eq!(ledger.retry(3, async || true).await, 4);
}
