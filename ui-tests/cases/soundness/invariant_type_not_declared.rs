use mockgen::*;

pub struct Slot<'a>(std::cell::Cell<&'a str>);

#[automock]
pub trait Store {
    fn get(&self) -> Slot<'_>;
}

fn main() {}
