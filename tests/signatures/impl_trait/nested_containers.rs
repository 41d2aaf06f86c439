//! An `impl Trait` argument inside two containers reaches the closure in the same containers.
use mockgen::*;
use std::fmt::Display;

#[automock]
pub trait Search {
    fn find(&self, tags: Option<&[impl AsRef<str>]>) -> String;
    fn show(&self, hits: Option<Vec<impl Display>>) -> String;
}

#[test]
fn an_optional_slice() {
    let mut search = MockSearch::new();
    search
        .expect_find()
        .returning(|tags| tags.unwrap_or_default().iter().map(|tag| tag.as_ref()).collect());
    assert_eq!(search.find(Some(&["a", "b"])), "ab");
    assert_eq!(search.find(Some(&[String::from("c")])), "c");
    assert_eq!(search.find(None::<&[&str]>), "");
}

#[test]
fn a_matcher_sees_an_optional_slice() {
    let mut search = MockSearch::new();
    search
        .expect_find()
        .withf(|tags| tags.as_ref().is_some_and(|tags| tags.len() == 2))
        .return_const("two");
    search.expect_find().return_const("other");
    assert_eq!(search.find(Some(&["a", "b"])), "two");
    assert_eq!(search.find(Some(&["a"])), "other");
}

#[test]
fn an_optional_vec() {
    let mut search = MockSearch::new();
    search
        .expect_show()
        .returning(|hits| hits.iter().flatten().map(|hit| hit.to_string()).collect());
    assert_eq!(search.show(Some(vec![1, 2])), "12");
}
