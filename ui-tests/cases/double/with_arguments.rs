use mockgen::*;

#[allow(unused_imports)]
#[double(test)]
use std::fmt::Error;

fn main() {}
