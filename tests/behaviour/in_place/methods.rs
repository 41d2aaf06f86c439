//! A struct stays what it is: its fields, its several blocks and its calls to itself all work.

use mockgen::{args, mockable};

pub trait Health {
    fn is_up(&self) -> bool;
}

#[derive(Debug)]
pub struct Oven {
    pub serial: u32,
}

#[mockable]
impl Oven {
    pub fn is_ready(&self) -> bool {
        self.degrees() > 150
    }
    pub fn degrees(&self) -> u16 {
        20
    }
}

mod service {
    #[mockgen::mockable]
    impl super::Oven {
        pub fn renumber(&mut self, serial: u32) {
            self.serial = serial
        }
    }
}

#[mockable]
impl Health for Oven {
    fn is_up(&self) -> bool {
        false
    }
}

#[test]
fn a_real_method_calls_a_mocked_one() {
    let degrees = Oven::degrees_context();
    degrees.expect().when(args!(|oven| oven.serial == 1)).return_const(200u16);
    degrees.expect().call_real();
    assert_eq!([Oven { serial: 1 }.is_ready(), Oven { serial: 2 }.is_ready()], [true, false]);
}

#[test]
fn every_block_is_covered() {
    let (renumber, is_up) = (Oven::renumber_context(), Oven::is_up_context());
    renumber.expect().returning(|oven, serial| oven.serial = serial + 1);
    is_up.expect().return_const(true);
    let mut oven = Oven { serial: 0 };
    oven.renumber(4);
    assert_eq!((oven.serial, oven.is_up(), oven.degrees()), (5, true, 20));
}
