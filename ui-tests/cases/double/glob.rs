use mockgen::*;

#[allow(unused_imports)]
#[double]
use std::fmt::*;

fn main() {}
