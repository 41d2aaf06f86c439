use mockgen::*;

#[allow(unused_imports)]
#[double]
use std::fmt::{self};

fn main() {}
