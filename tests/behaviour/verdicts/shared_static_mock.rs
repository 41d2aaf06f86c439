//! A mock that all tests share keeps answering after the verified test that happened to make it.

use mockgen::{automock, verified};
use std::sync::LazyLock;

#[automock]
pub trait Settings {
    fn port(&self) -> u16;
}

static SETTINGS: LazyLock<MockSettings> = LazyLock::new(|| {
    let mut settings = MockSettings::new();
    settings.expect_port().return_const(80u16);
    settings
});

#[verified]
fn a_right_test() {
    assert_eq!(SETTINGS.port(), 80);
}

#[test]
fn two_tests_share_it() {
    std::thread::spawn(a_right_test).join().unwrap();
    std::thread::spawn(a_right_test).join().unwrap();
}
