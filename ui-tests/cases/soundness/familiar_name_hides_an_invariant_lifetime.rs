use mockgen::*;

pub type Result<'a, T> = std::result::Result<T, std::cell::Cell<&'a str>>;

#[allow(mismatched_lifetime_syntaxes)]
#[automock]
pub trait Store {
    fn get(&self) -> Result<u8>;
}

fn main() {}
