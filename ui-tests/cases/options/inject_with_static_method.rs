use mockgen::*;

#[automock(inject)]
pub trait Store {
    fn open() -> u8;
}

fn main() {}
