use mockgen::*;

mock! {
    #[automock(wrap)]
    pub Store {}
}

fn main() {}
