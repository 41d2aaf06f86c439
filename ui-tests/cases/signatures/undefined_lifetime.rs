use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self, id: &'a str);
}

fn main() {}
