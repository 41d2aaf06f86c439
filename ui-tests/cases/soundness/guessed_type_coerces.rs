use mockgen::mock;

trait Base {
    type Item;
}
trait Other {
    type Item: ?Sized;
}
trait Sub: Base {
    fn put(&self, item: &Self::Item);
}

mock! {
    Store {}
    impl Other for Store {
        type Item = str;
    }
    impl Sub for Store {
        fn put(&self, item: &Self::Item);
    }
}

impl Base for MockStore {
    type Item = String;
}

fn main() {}
