use mockgen::*;

pub trait Store {}

#[automock]
impl<T> Store for T {}

fn main() {}
