//! Once `wait_for` has returned, the same call's `store_in` has happened.

use mockgen::{automock, doubles::Property};
use std::time::Duration;

#[automock]
pub trait Dial {
    fn set(&self, level: u8);
}

#[test]
fn the_property_is_never_stale() {
    for _ in 0..1000 {
        let (mut dial, level) = (MockDial::new(), Property::new(0u8));
        let calls = dial.expect_set().store_in(&level).capture(|_| ());
        std::thread::spawn(move || dial.set(7));
        calls.wait_for(1, Duration::from_secs(30));
        assert_eq!(level.get(), 7);
    }
}
