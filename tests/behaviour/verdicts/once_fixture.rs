//! The counts of a `#[once]` fixture belong to no single verified test.

use mockgen::{automock, verified};
use rstest::{fixture, rstest};

#[automock]
pub trait Settings {
    fn port(&self) -> u16;
}

#[fixture]
#[once]
fn settings() -> MockSettings {
    let mut settings = MockSettings::new();
    settings.expect_port().times(1..).return_const(80u16);
    settings
}

#[verified]
#[rstest]
#[ignore = "run by `in_this_order`"]
fn does_not_ask(settings: &MockSettings) {
    let _ = settings;
}

#[verified]
#[rstest]
#[ignore = "run by `in_this_order`"]
fn asks(settings: &MockSettings) {
    assert_eq!(settings.port(), 80);
}

#[test]
fn in_this_order() {
    does_not_ask();
    asks();
}
