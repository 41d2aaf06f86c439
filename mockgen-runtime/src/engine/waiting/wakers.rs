//! Tasks and threads that wait for something to happen.

use crate::engine::lock;
use std::sync::Mutex;
use std::task::Waker;

#[derive(Default)]
pub struct Wakers(Mutex<Vec<Waker>>);

impl Wakers {
    /// Call this before you look at what you wait for, so that no change is missed.
    pub fn add(&self, waker: &Waker) {
        let (waker, mut wakers) = (waker.clone(), lock(&self.0));
        if !wakers.iter().any(|known| known.will_wake(&waker)) {
            wakers.push(waker);
        }
    }

    pub fn wake_all(&self) {
        let wakers = std::mem::take(&mut *lock(&self.0));
        wakers.into_iter().for_each(Waker::wake);
    }
}
