//! `return_ok` needs no closure, and an expectation without an answer falls back as its mock does.
use mockgen::{args, automock};
use std::io;

#[automock]
trait Vault {
    fn count(&self, shelf: u8) -> anyhow::Result<u32>;
    fn sync(&self) -> io::Result<()>;
    async fn label(&self) -> Result<String, Box<dyn std::error::Error>>;
}

#[tokio::test]
async fn return_ok_answers_whatever_the_error_type() {
    let mut vault = MockVault::new();
    vault.expect_count().returning(|_| Err(anyhow::anyhow!("busy"))).then().return_ok(4);
    vault.expect_label().return_ok("tin");
    assert!(vault.count(0).is_err());
    assert_eq!(vault.count(0).unwrap() + vault.count(1).unwrap(), 8);
    assert_eq!(vault.label().await.unwrap(), "tin");
}

#[test]
fn a_count_on_a_loose_mock_needs_no_answer() {
    let mut vault = MockVault::loose();
    vault.expect_sync().once();
    assert!(vault.sync().is_ok());
}

#[automock]
trait Disk {
    fn free() -> io::Result<u8>;
    fn read<T: 'static>(&self) -> io::Result<T>;
}

#[test]
fn return_ok_answers_a_static_method() {
    let free = MockDisk::free_context();
    free.expect().return_ok(4);
    assert_eq!([MockDisk::free().unwrap(), MockDisk::free().unwrap()], [4, 4]);
}

#[test]
fn return_ok_answers_a_generic_method() {
    let mut disk = MockDisk::new();
    disk.expect_read::<String>().return_ok("tin");
    assert_eq!(disk.read::<String>().unwrap(), "tin");
}

#[automock(wrap)]
trait Till {
    fn price(&self, item: u8) -> u8;
    fn fee(&self) -> u8 {
        2
    }
}

struct RealTill;

impl Till for RealTill {
    fn price(&self, item: u8) -> u8 {
        item * 10
    }
}

#[test]
fn a_count_on_a_partial_mock_falls_back_to_the_provided_body() {
    let mut till = MockTill::partial();
    till.expect_fee().once();
    assert_eq!(till.fee(), 2);
}

#[test]
fn a_matcher_on_a_wrapping_mock_falls_back_to_the_real_object() {
    let mut till = MockTill::wrapping(RealTill);
    till.expect_price().when(args!(3)).once();
    assert_eq!(till.price(3), 30);
}

#[test]
fn a_capture_on_a_loose_mock_falls_back_to_the_default() {
    let mut till = MockTill::loose();
    let _items = till.expect_price().capture(|item| *item);
    assert_eq!(till.price(3), 0);
}
