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

#[cfg_attr(test, mockgen::mockable)]
pub fn noon() -> u8 {
    12
}

pub fn greet(clock: &Clock, screen: &impl Screen) {
    screen.show(if clock.hour() < noon() { "Good morning" } else { "Good day" });
}

#[test]
fn the_mocks_stand_in() {
    let (mut clock, mut screen) = (Clock::new(), MockScreen::new());
    let noon = noon_context();
    noon.expect().return_const(14);
    clock.expect_hour().return_const(13);
    screen.expect_show().withf(|text| text.to_string() == "Good morning").once();
    greet(&clock, &screen);
}
