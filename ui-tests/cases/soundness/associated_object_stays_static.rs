use mockgen::*;

use std::fmt::Debug;

#[automock(type Item = dyn Debug;)]
pub trait Store {
    type Item: ?Sized;
    fn get<'a>(&self, item: &'a dyn Debug) -> &'a Self::Item;
}

fn main() {
    MockStore::new().expect_get().returning(|item| item);
}
