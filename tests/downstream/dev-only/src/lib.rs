//! Every attribute as the manual spells it, in a crate whose normal build has no mockgen.

pub mod clock {
    pub struct Clock;

    #[cfg_attr(test, mockgen::automock)]
    impl Clock {
        pub fn hour(&self) -> u8 {
            12
        }
    }
}

#[cfg_attr(test, mockgen::double)]
use clock::Clock;

#[cfg_attr(test, mockgen::automock)]
pub trait Screen {
    #[cfg_attr(test, mockgen::concretize)]
    fn show<T: ToString>(&self, text: T);
}

pub fn greet(clock: &Clock, screen: &impl Screen) {
    screen.show(if clock.hour() < 12 { "Good morning" } else { "Good day" });
}

#[test]
fn the_mocks_stand_in() {
    let (mut clock, mut screen) = (Clock::new(), MockScreen::new());
    clock.expect_hour().return_const(9);
    screen.expect_show().withf(|text| text.to_string() == "Good morning").once();
    greet(&clock, &screen);
}
