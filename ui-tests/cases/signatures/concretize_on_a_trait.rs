use mockgen::*;

#[concretize]
pub trait Store {}

fn main() {}
