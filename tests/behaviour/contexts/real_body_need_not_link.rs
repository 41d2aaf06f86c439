//! A mocked module or static method builds even if its real body calls a symbol that the test does
//! not link.

extern "C" {
    fn board_read_adc(channel: u8) -> u16;
}

#[mockgen::automock]
#[allow(dead_code)]
mod adc {
    pub fn read(channel: u8) -> u16 {
        unsafe { super::board_read_adc(channel) }
    }
}

#[allow(dead_code)]
struct Battery;
#[mockgen::automock]
#[allow(dead_code)]
impl Battery {
    pub fn level() -> u16 {
        unsafe { board_read_adc(7) }
    }
}

#[test]
fn the_hardware_is_not_linked() {
    let (read, level) = (mock_adc::read_context(), MockBattery::level_context());
    read.expect().return_const(3u16);
    level.expect().return_const(4u16);
    assert_eq!((mock_adc::read(1), MockBattery::level()), (3, 4));
}
