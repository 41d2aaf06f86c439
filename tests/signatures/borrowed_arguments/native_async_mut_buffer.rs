//! A native `async fn` that writes into a borrowed buffer.
use futures::executor::block_on;
use mockgen::*;

#[automock]
trait Tap {
    async fn pour(&mut self, cup: &mut [u8]) -> usize;
}

#[test]
fn fills_the_buffer() {
    let mut tap = MockTap::new();
    tap.expect_pour().returning(|cup| {
        cup.fill(9);
        cup.len()
    });
    let mut cup = [0; 2];
    assert_eq!(block_on(tap.pour(&mut cup)), 2);
    assert_eq!(cup, [9, 9]);
}
