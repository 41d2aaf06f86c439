use mockgen::double;

mod real {
    pub struct Clock;

    #[mockgen::automock]
    impl Clock {
        pub fn now(&self) -> u8 {
            0
        }
    }

    pub struct Dice;
    pub struct MockDice(pub u8);

    #[mockgen::automock]
    pub mod os {
        pub fn pid() -> u8 {
            0
        }
    }
}

#[double]
use real::{os, Clock, Dice as Die};

#[double]
type Alias = real::Clock;

#[test]
fn imports_and_aliases_name_the_mocks() {
    let (mut clock, pid): (Alias, _) = (Clock::new(), os::pid_context());
    clock.expect_now().return_const(1);
    pid.expect().return_const(2);
    assert_eq!((clock.now(), os::pid(), Die(3).0), (1, 2, 3));
}
