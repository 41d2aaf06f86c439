use mockgen::*;

#[automock(wrap)]
pub trait Store<'a> {
    fn get(&self, id: u32) -> String;
}

fn main() {}
