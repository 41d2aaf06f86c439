use mockgen::*;

#[double]
pub type Pair = (u8, u8);

fn main() {}
