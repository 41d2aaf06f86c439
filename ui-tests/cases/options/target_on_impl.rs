use mockgen::*;

pub struct Store;

#[automock(target = Other)]
impl Store {}

fn main() {}
