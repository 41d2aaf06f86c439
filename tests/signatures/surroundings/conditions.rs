//! Methods and parameters under `cfg`.

#[mockgen::automock]
trait Wide {
    #[allow(clippy::too_many_arguments)]
    fn sum(
        &self,
        #[cfg(any(test, test))] on1: u8,
        #[cfg(all(not(test), test))] off1: Missing,
        #[cfg(any(test, test, test))] on2: u8,
        #[cfg(all(not(test), test, test))] off2: Missing,
        #[cfg(any(test, test, test, test))] on3: u8,
        #[cfg(all(not(test), test, test, test))] off3: Missing,
        #[cfg(any(test, test, test, test, test))] on4: u8,
        #[cfg(all(not(test), test, test, test, test))] off4: Missing,
        #[cfg(any(test, test, test, test, test, test))] on5: u8,
        #[cfg(all(not(test), test, test, test, test, test))] off5: Missing,
        #[cfg(any(test, test, test, test, test, test, test))] on6: u8,
        #[cfg(all(not(test), test, test, test, test, test, test))] off6: Missing,
        #[cfg(any(test, test, test, test, test, test, test, test))] on7: u8,
        #[cfg(all(not(test), test, test, test, test, test, test, test))] off7: Missing,
    ) -> u8;
    fn first<#[cfg(not(test))] T>(
        &self,
        #[cfg_attr(test, cfg(not(test)))] gone: Missing,
        kept: u8,
    ) -> u8 {
        kept
    }
}

#[test]
fn many_conditions_take_no_time_to_expand() {
    let mut wide = MockWide::partial();
    wide.expect_sum().returning(|a, b, c, d, e, f, g| a + b + c + d + e + f + g);
    assert_eq!((wide.sum(1, 1, 1, 1, 1, 1, 1), wide.first(3)), (7, 3));
}

#[rustversion::since(1.88)]
#[test]
fn true_is_a_condition_like_any_other() {
    macro_rules! port {
        ($condition:tt) => {
            #[mockgen::automock]
            trait Port {
                #[cfg_attr($condition, cfg(any()))]
                fn gone(&self, handle: Missing);
                fn open(&self, #[cfg($condition)] mode: u8) -> u8;
            }
        };
    }
    port!(true);
    let mut port = MockPort::new();
    port.expect_open().returning(|mode| mode);
    assert_eq!(port.open(2), 2);
}
