use mockgen::*;

#[automock(extends(Clone))]
pub mod store {}

fn main() {}
