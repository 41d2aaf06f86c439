use mockgen::*;

#[automock]
extern "C" {
    pub fn get();
}

fn main() {}
