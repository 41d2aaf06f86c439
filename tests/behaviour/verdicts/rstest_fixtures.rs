//! `#[verified]` covers the mocks of rstest's fixtures and cases.

use mockgen::{automock, verified};
use rstest::{fixture, rstest};
use std::time::Duration;

#[automock]
pub trait Siren {
    fn wail(&self);
}

#[fixture]
fn siren() -> MockSiren {
    MockSiren::new()
}

#[verified]
#[rstest]
#[should_panic(expected = "No matching expectation")]
fn above(siren: MockSiren) {
    let _ignored = std::thread::spawn(move || siren.wail()).join();
}

#[rstest]
#[verified]
#[should_panic(expected = "No matching expectation")]
fn below(siren: MockSiren) {
    let _ignored = std::thread::spawn(move || siren.wail()).join();
}
fn swallow(siren: MockSiren) {
    let _ignored = std::thread::spawn(move || siren.wail()).join();
}

#[verified]
#[rstest]
#[case(MockSiren::new())]
#[should_panic(expected = "No matching expectation")]
fn case_argument(#[case] given: MockSiren) {
    swallow(given)
}

#[verified]
#[rstest]
#[tokio::test]
#[should_panic(expected = "No matching expectation")]
async fn fixture_under_tokio(siren: MockSiren) {
    swallow(siren)
}

#[verified]
#[rstest]
#[timeout(Duration::from_secs(30))]
#[should_panic(expected = "No matching expectation")]
fn fixture_under_timeout(siren: MockSiren) {
    swallow(siren)
}

#[verified]
#[rstest]
#[timeout(Duration::from_secs(30))]
#[should_panic(expected = "No matching expectation")]
fn body_under_timeout() {
    swallow(MockSiren::new())
}
