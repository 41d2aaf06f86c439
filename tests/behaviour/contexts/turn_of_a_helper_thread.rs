//! A verified test may hand its turn at `for_all_threads()` to a thread that it joins.

use mockgen::{automock, verified};

#[automock]
trait Clock {
    fn zone() -> u8;
}

#[verified]
#[test]
fn the_helper_gets_its_turn() {
    drop(MockClock::zone_context().for_all_threads());
    let zone = std::thread::spawn(|| {
        let context = MockClock::zone_context().for_all_threads();
        context.expect().return_const(2u8);
        MockClock::zone()
    });
    assert_eq!(zone.join().unwrap(), 2);
}
