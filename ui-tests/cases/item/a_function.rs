use mockgen::*;

#[automock]
pub fn get() {}

fn main() {}
