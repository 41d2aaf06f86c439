struct Oven;

impl Oven {
    #[mockgen::mockable] // mistake
    fn degrees(&self) -> u32 {
        20
    }

    #[mockgen::mockable] // mistake
    fn new() -> Self {
        Self
    }
}

fn main() {
    assert_eq!(Oven::new().degrees(), 20);
}
