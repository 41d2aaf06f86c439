use mockgen::*;

mock! {}

fn main() {}
