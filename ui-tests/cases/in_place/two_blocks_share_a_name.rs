use std::fmt;

struct Oven;

#[mockgen::mockable]
impl fmt::Debug for Oven {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Oven")
    }
}

#[mockgen::mockable]
impl fmt::Display for Oven {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an oven")
    }
}

fn main() {}
