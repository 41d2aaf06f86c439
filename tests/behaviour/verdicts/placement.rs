//! The kinds of function that `#[verified]` goes on.

use crate::failure;
use futures::executor::block_on;
use mockgen::{automock, verified};

#[automock]
pub trait Siren {
    fn wail(&self);
}

fn swallow_a_wrong_call() {
    let siren = MockSiren::new();
    assert!(std::thread::spawn(move || siren.wail()).join().is_err());
}

#[test]
#[verified]
#[deny(unused_variables)]
#[should_panic(expected = "No matching expectation")]
fn a_body_may_start_with_an_inner_attribute() {
    #![allow(unused_variables, clippy::mixed_attributes_style)]
    let unused = 1;
    swallow_a_wrong_call();
}

#[verified]
#[tokio::test]
#[should_panic(expected = "No matching expectation")]
async fn so_may_an_async_body() {
    #![allow(clippy::mixed_attributes_style)]
    swallow_a_wrong_call();
}

#[async_trait::async_trait]
trait Scenario: Sync {
    async fn wrong(&self, name: &str);
    async fn gives_up(&self) -> Result<u8, String>;

    #[verified]
    async fn provided(&self) -> usize {
        swallow_a_wrong_call();
        1
    }
}

#[async_trait::async_trait]
impl Scenario for () {
    #[verified]
    async fn wrong(&self, name: &str) {
        tokio::task::yield_now().await;
        assert_eq!(name, "drill");
        swallow_a_wrong_call();
    }

    #[verified]
    async fn gives_up(&self) -> Result<u8, String> {
        let mut siren = MockSiren::new();
        siren.expect_wail().once();
        Err(String::from("no power"))?;
        siren.wail();
        Ok(1)
    }
}

#[test]
fn a_method_under_async_trait_is_verified() {
    assert!(failure(|| block_on(().wrong("drill"))).contains("No matching expectation"));
    assert!(failure(|| assert_eq!(block_on(().provided()), 1)).contains("No matching expectation"));
    assert_eq!(block_on(().gives_up()), Err(String::from("no power")));
}

#[verified]
fn never_returns() -> ! {
    swallow_a_wrong_call();
    panic!("its own {}", String::from("reason"))
}

#[test]
fn a_function_that_never_returns_keeps_its_own_panic() {
    assert_eq!(failure(|| never_returns()), "its own reason");
}
