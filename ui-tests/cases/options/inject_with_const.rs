use mockgen::*;

#[automock(inject)]
pub trait Store {
    const LIMIT: u8 = 1;
}

fn main() {}
