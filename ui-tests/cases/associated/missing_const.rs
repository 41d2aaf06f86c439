use mockgen::*;

#[automock]
pub trait Store {
    const LIMIT: usize;
}

fn main() {}
