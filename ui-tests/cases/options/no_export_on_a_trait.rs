use mockgen::*;

#[automock(no_export)]
pub trait Store {
    fn get(&self);
}

fn main() {}
