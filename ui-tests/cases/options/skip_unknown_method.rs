use mockgen::*;

#[automock(skip(gte))]
pub trait Store {
    fn get(&self);
}

fn main() {}
