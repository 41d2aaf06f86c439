use mockgen::*;

#[automock]
pub trait Store<T> {
    fn put(&self, value: T);
}

pub fn shorten<'a>(mock: MockStore<&'static str>) -> MockStore<&'a str> {
    mock
}

fn main() {}
