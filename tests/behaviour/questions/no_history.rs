//! With `no_history`, a matched call formats nothing.
use mockgen::automock;
use std::fmt;

pub struct Account(u8);

impl fmt::Debug for Account {
    // A mock could catch a panic here, and the test would not see it.
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        std::process::abort()
    }
}

#[automock(no_history)]
pub trait Audit {
    fn note(&self, account: &Account) -> u8;
    fn open(account: Account) -> u8;
    fn count(&self, year: u16);
}

#[test]
fn a_matched_call_runs_no_debug() {
    let mut audit = MockAudit::new();
    audit.expect_note().once().return_const(4);
    assert_eq!(audit.note(&Account(1)), 4);
}

#[test]
fn a_call_that_a_later_expectation_matches_runs_no_debug() {
    let mut audit = MockAudit::new();
    audit.expect_note().withf(|account| account.0 == 1).return_const(1);
    audit.expect_note().withf(|account| account.0 == 2).return_const(2);
    assert_eq!(audit.note(&Account(2)), 2);
}

#[test]
fn a_matched_static_call_runs_no_debug() {
    let open = MockAudit::open_context();
    open.expect().returning(|account| account.0);
    assert_eq!(MockAudit::open(Account(3)), 3);
}

#[test]
#[should_panic(expected = "MockAudit::count(1999)")]
fn a_failed_call_still_shows_its_arguments() {
    MockAudit::new().count(1999);
}
