use mockgen::*;

#[automock(wrap)]
pub mod store {}

fn main() {}
