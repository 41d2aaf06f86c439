use mockgen::*;

pub struct Store;

#[automock(inject)]
impl Store {}

fn main() {}
