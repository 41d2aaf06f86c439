use mockgen::*;

#[double]
pub struct Store;

fn main() {}
