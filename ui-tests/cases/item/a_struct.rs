use mockgen::*;

#[automock]
pub struct Store;

fn main() {}
