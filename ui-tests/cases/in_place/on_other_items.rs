#[mockgen::mockable] // mistake
trait Heat {}

#[mockgen::mockable] // mistake
struct Oven;

#[mockgen::mockable] // mistake
mod kitchen {}

impl Heat for Oven {}

fn main() {}
