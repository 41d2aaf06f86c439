use mockgen::*;

#[automock(type Key = ();)]
pub trait Store {
    type Key: std::fmt::Display;
    fn get(&self, key: Self::Key) -> Option<Self::Key>;
}

fn main() {}
