//! `#[double(cfg(..))]` names the mock under that condition in place of `test`.

mod parts {
    pub struct Pump;

    #[mockgen::automock]
    impl Pump {
        pub fn rate(&self) -> u8 {
            1
        }
    }
}

#[test]
fn a_true_condition_names_the_mock() {
    #[mockgen::double(cfg(any(unix, not(unix))))]
    use parts::Pump;

    let mut pump = Pump::new();
    pump.expect_rate().return_const(9);
    assert_eq!(pump.rate(), 9);
}

#[test]
fn a_false_condition_names_the_real_item_even_in_a_test() {
    #[mockgen::double(cfg(not(test)))]
    use parts::Pump;

    assert_eq!(Pump.rate(), 1);
}
