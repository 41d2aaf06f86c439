use mockgen::*;

#[automock(const LIMT: usize = 1;)]
pub trait Store {
    const LIMIT: usize;
}

fn main() {}
