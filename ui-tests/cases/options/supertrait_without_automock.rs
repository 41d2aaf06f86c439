use mockgen::*;

pub trait Base {}

#[automock(extends(Base))]
pub trait Store: Base {
    fn get(&self, id: u32) -> String;
}

fn main() {}
