//! A result that rustc ties to an argument cannot be lent from the mock.
#![forbid(unsafe_code)]
use mockgen::*;

pub type Shared<'a, T> = &'a T;

#[automock]
pub trait Names {
    fn get(self: Shared<'_, Self>, key: &str) -> &str;
}

fn main() {
    let mut names = MockNames::new();
    names.expect_get().return_const("the name we lend".into());
    let name: &'static str = names.get("key");
    drop(names);
    let _reuse = String::from("XXXXXXXXXXXXXXXX");
    assert_eq!(name.as_bytes(), b"the name we lend");
}
