//! `#[verified]` checks every mock that the test made, wherever it has gone.
use crate::failure;
use mockgen::{automock, verified};
use rstest::rstest;
use std::{panic::catch_unwind, sync::Arc};

#[automock(extends(Clone))]
trait Beacon: Clone + Send + 'static {
    fn flash(&self);
}

#[automock]
#[allow(dead_code)] // `copy` is arranged, but never called.
trait Shredder: Send + Sync {
    fn shred(&self);
    fn copy(&self) -> Box<dyn Shredder>;
    fn idle_since() -> u64
    where
        Self: Sized;
    fn service()
    where
        Self: Sized;
}

#[verified]
#[tokio::test]
#[should_panic(expected = "should not have been called")]
async fn a_forbidden_call_fails_when_a_task_owns_the_only_handle() {
    let mut shredder = MockShredder::new();
    shredder.expect_shred().never();
    let shredder: Arc<dyn Shredder> = Arc::new(shredder);
    let _ = tokio::spawn(async move { shredder.shred() }).await;
}

#[tokio::test]
#[verified]
#[should_panic(expected = "fewer than expected")]
async fn a_mock_is_verified_while_a_clone_is_parked_in_a_task() {
    let mut beacon = MockBeacon::new();
    beacon.expect_flash().once();
    let clone = beacon.clone();
    tokio::spawn(async move {
        std::future::pending::<()>().await;
        clone.flash();
    });
}

#[verified]
#[test]
#[should_panic(expected = "fewer than expected")]
fn a_leaked_mock_is_verified() {
    Box::leak(Box::new(MockShredder::new())).expect_shred().times(3);
}

#[verified]
#[test]
#[should_panic(expected = "MockBeacon::flash")]
fn a_mock_inside_a_cycle_of_shares_is_verified() {
    let (mut shredder, mut beacon) = (MockShredder::new(), MockBeacon::new());
    let share = shredder.share();
    beacon.expect_flash().once();
    shredder.expect_copy().returning(move || Box::new(share.share()));
    shredder.expect_shred().return_once(move || beacon.flash());
}

#[verified]
#[test]
#[should_panic(expected = "MockShredder::idle_since")]
fn a_swallowed_static_call_without_a_context_is_raised() {
    let _ = catch_unwind(MockShredder::idle_since);
}

#[verified]
fn leaves_early() -> Result<(), std::num::ParseIntError> {
    let mut shredder = MockShredder::new();
    shredder.expect_shred().once();
    "twelve".parse::<u8>()?;
    shredder.shred();
    Ok(())
}

#[test]
fn an_early_error_is_the_result() {
    assert!(leaves_early().is_err());
}

#[verified]
#[test]
fn a_right_test_passes() {
    let shredder = Box::leak(Box::new(MockShredder::new()));
    shredder.expect_shred().once();
    shredder.shred();
}

#[verified]
#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
#[should_panic(expected = "should not have been called")]
async fn a_forbidden_call_on_a_worker_thread_fails() {
    let mut beacon = MockBeacon::new();
    beacon.expect_flash().never();
    let _ = tokio::spawn(async move { beacon.flash() }).await;
}

#[test]
#[verified]
#[should_panic(expected = "MockShredder::service")]
fn a_leaked_context_is_verified() {
    Box::leak(Box::new(MockShredder::service_context())).expect().once();
}

#[test]
fn a_panic_in_the_body_is_the_result() {
    #[verified]
    fn panics(code: u8) {
        Box::leak(Box::new(MockBeacon::new())).expect_flash().once();
        panic!("the body failed with {code}");
    }

    assert_eq!(failure(|| panics(7)), "the body failed with 7");
}

#[test]
fn everything_comes_in_one_report() {
    #[verified]
    fn leaks_two() {
        Box::leak(Box::new(MockBeacon::new())).expect_flash().once();
        Box::leak(Box::new(MockShredder::new())).expect_shred().once();
    }

    let report = failure(leaks_two);
    assert!(report.contains("MockBeacon::flash"), "{report}");
    assert!(report.contains("MockShredder::shred"), "{report}");
}

#[test]
fn a_mock_keeps_answering_after_the_body_ends() {
    #[verified]
    fn makes_a_beacon() -> MockBeacon {
        let mut beacon = MockBeacon::new();
        beacon.expect_flash().times(1..);
        beacon.flash();
        beacon
    }

    let beacon = makes_a_beacon();
    beacon.flash();
    assert_eq!(beacon.control().calls().len(), 2);
}

#[verified]
fn flashes_a_beacon_of_its_own() {
    let mut beacon = MockBeacon::new();
    beacon.expect_flash().once();
    beacon.flash();
}

#[verified]
#[test]
fn an_inner_function_leaves_the_outer_ones_mocks_alone() {
    let mut shredder = MockShredder::new();
    shredder.expect_shred().once();
    flashes_a_beacon_of_its_own();
    shredder.shred();
}

#[verified]
#[test]
#[should_panic(expected = "MockShredder::shred")]
fn the_outer_function_verifies_mocks_made_after_an_inner_one() {
    flashes_a_beacon_of_its_own();
    Box::leak(Box::new(MockShredder::new())).expect_shred().once();
}

fn flash_a_leaked_beacon_that_expects_one(flashes: usize) {
    let beacon = Box::leak(Box::new(MockBeacon::new()));
    beacon.expect_flash().once();
    for _ in 0..flashes {
        beacon.flash();
    }
}

#[verified]
#[rstest]
#[case::met(1)]
#[should_panic(expected = "fewer than expected")]
#[case::unmet(0)]
fn each_case_is_verified_from_above_rstest(#[case] flashes: usize) {
    flash_a_leaked_beacon_that_expects_one(flashes);
}

#[rstest]
#[case::met(1)]
#[should_panic(expected = "fewer than expected")]
#[case::unmet(0)]
#[verified]
fn each_case_is_verified_from_below_rstest(#[case] flashes: usize) {
    flash_a_leaked_beacon_that_expects_one(flashes);
}
