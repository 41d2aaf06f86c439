use mockgen::*;

#[automock]
pub enum Store {}

fn main() {}
