use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self) -> u8 {
        "text"
    }
}

fn main() {}
