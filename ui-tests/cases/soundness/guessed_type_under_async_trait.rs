use async_trait::async_trait;
use mockgen::mock;

trait Base {
    type Item;
}
trait Other {
    type Item;
}
#[async_trait]
trait Sub: Base {
    async fn fill(&self, make: fn(&u8) -> Self::Item);
}

mock! {
    Store {}
    impl Other for Store {
        type Item = Box<u8>;
    }
    #[async_trait]
    impl Sub for Store {
        async fn fill(&self, make: fn(&u8) -> Self::Item);
    }
}

impl Base for MockStore {
    type Item = usize;
}

fn main() {}
