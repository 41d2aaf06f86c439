use mockgen::*;

#[automock(inject, extends(Clone))]
pub trait Store: Clone {
    fn get(&self, id: u32) -> String;
}

fn main() {}
