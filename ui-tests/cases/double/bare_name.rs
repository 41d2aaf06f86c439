use mockgen::*;

#[allow(unused_imports)]
#[double]
use std;

fn main() {}
