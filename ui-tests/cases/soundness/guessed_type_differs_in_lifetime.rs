use mockgen::mock;

trait Base {
    type Item<'a>;
}
trait Other {
    type Item<'a>;
}
trait Sub: Base {
    fn put(&self, item: Self::Item<'_>);
}

mock! {
    Store {}
    impl Other for Store {
        type Item<'a> = &'static str;
    }
    impl Sub for Store {
        fn put(&self, item: Self::Item<'_>);
    }
}

impl Base for MockStore {
    type Item<'a> = &'a str;
}

fn main() {}
