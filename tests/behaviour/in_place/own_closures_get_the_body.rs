//! A function's own matcher or answer gets its body, uncounted. Recursion under `call_real()` is
//! matched.

use mockgen::{args, mockable};

pub struct Oven;

#[mockable]
impl Oven {
    pub fn degrees(&self) -> u16 {
        20
    }
}

#[mockable]
async fn fetch(id: u8) -> u8 {
    id
}

#[mockable]
fn depth(n: u8) -> u8 {
    if n == 0 {
        0
    } else {
        depth(n - 1) + 1
    }
}

#[test]
fn from_a_matcher() {
    let degrees = Oven::degrees_context();
    degrees.expect().when(args!(|oven| oven.degrees() < 100)).once().return_const(200u16);
    assert_eq!(Oven.degrees(), 200);
}

#[tokio::test]
async fn from_the_future_of_an_answer() {
    let fetched = fetch_context();
    fetched.expect().once().returning_async(|id| async move {
        tokio::task::yield_now().await;
        fetch(id).await + 1
    });
    assert_eq!(fetch(1).await, 2);
}

#[test]
fn recursion_is_matched() {
    let context = depth_context();
    context.expect().when(args!(0)).return_const(10u8);
    context.expect().times(3).call_real();
    assert_eq!(depth(3), 13);
}

#[test]
fn a_context_without_expectations_changes_nothing() {
    let _context = depth_context();
    assert_eq!(depth(2), 2);
}
