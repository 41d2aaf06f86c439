use mockgen::*;

#[automock]
pub const LIMIT: u8 = 1;

fn main() {}
