use mockgen::*;

#[automock]
pub trait Store {
    fn a_context(&self);
    fn expect_a();
}

fn main() {}
