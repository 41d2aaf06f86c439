#[mockgen::verified]
pub struct Store;

fn main() {}
