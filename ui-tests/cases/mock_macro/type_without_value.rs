use mockgen::*;

mock! {
    pub Store {}
    impl Iterator for Store {
        type Item;
        fn next(&mut self) -> Option<Self::Item>;
    }
}

fn main() {}
