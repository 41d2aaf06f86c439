use std::cell::Cell;

struct Cursor<'a>(Cell<&'a str>);

#[mockgen::mockable]
fn cursor(text: &str) -> Cursor<'_> {
    Cursor(Cell::new(text))
}

fn main() {}
