#[mockgen::verified(strict)]
fn main() {}
