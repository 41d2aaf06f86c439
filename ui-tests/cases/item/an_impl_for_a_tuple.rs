use mockgen::*;

pub trait Store {}

#[automock]
impl Store for (u8, u8) {}

fn main() {}
