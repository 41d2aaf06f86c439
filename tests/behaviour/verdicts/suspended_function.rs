//! A verified async function leaves alone the mocks that other code makes while it is suspended.

use mockgen::{automock, verified};
use tokio::task::yield_now;

#[automock]
pub trait Clock {
    fn now(&self) -> u32;
}

#[verified]
async fn checked_step() {
    yield_now().await;
}

#[tokio::test]
async fn a_neighbour_keeps_its_mock() {
    let neighbour = async {
        let mut clock = MockClock::new();
        clock.expect_now().return_const(7u32);
        for _ in 0..3 {
            yield_now().await;
        }
        assert_eq!(clock.now(), 7);
    };
    futures::join!(checked_step(), neighbour);
}

#[verified]
#[tokio::test]
#[should_panic(expected = "fewer than expected")]
async fn cancelling_it_does_not_discard_a_neighbours_failure() {
    let neighbour = async {
        MockClock::new().expect_now().once().return_const(7);
    };
    tokio::select! { biased; () = checked_step() => {}, () = neighbour => {} }
}
