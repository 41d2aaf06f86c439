use mockgen::*;

mock! {
    #[automock(extends(Clone))]
    pub Store {}
    impl Clone for Store {
        fn clone(&self) -> Self;
    }
}

fn main() {}
