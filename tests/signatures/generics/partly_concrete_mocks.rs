//! One trait, implemented for instances of a generic mock that fix only some of its parameters.
use mockgen::*;

trait Unit {
    fn symbol(&self) -> char;
}

mock! {
    Gauge<Scale: 'static, Value: 'static> {}
    impl<Value: 'static> Unit for Gauge<u8, Value> {
        fn symbol(&self) -> char;
    }
    impl<Value: 'static> Unit for Gauge<u16, Value> {
        fn symbol(&self) -> char;
    }
}

#[test]
fn each_instance_has_the_plain_name() {
    let (mut small, mut large) = (MockGauge::<u8, bool>::new(), MockGauge::<u16, bool>::new());
    small.expect_symbol().return_const('m');
    large.expect_symbol().return_const('k');
    assert_eq!([small.symbol(), large.symbol()], ['m', 'k']);
}

mock! {
    Dial<Value: 'static, Scale: 'static> {}
    impl<Value: 'static> Unit for Dial<Value, u8> {
        fn symbol(&self) -> char;
    }
    impl<Value: 'static> Unit for Dial<Value, u16> {
        fn symbol(&self) -> char;
    }
}

#[test]
fn the_fixed_parameter_may_come_last() {
    let (mut small, mut large) = (MockDial::<bool, u8>::new(), MockDial::<bool, u16>::new());
    small.expect_symbol().return_const('m');
    large.expect_symbol().return_const('k');
    assert_eq!([small.symbol(), large.symbol()], ['m', 'k']);
}
