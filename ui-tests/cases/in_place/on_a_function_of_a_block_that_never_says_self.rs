struct Oven;

impl Oven {
    #[mockgen::mockable] // misread
    fn hottest() -> u32 {
        250
    }
}

fn main() {
    assert_eq!(Oven::hottest(), 250);
}
