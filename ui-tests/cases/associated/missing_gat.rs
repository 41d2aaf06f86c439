use mockgen::*;

#[automock]
pub trait Store {
    type Row<'a>;
}

fn main() {}
