use mockgen::*;

#[automock(wrap, type Row<'a> = &'a str;)]
pub trait Store {
    type Row<'a>;
}

fn main() {}
