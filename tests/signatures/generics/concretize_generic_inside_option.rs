//! A concretized type parameter that appears inside `Option`.
use mockgen::*;
use std::fmt::Display;

#[automock]
pub trait Banner {
    #[concretize]
    fn show<T: Display>(&self, caption: Option<T>) -> String;
}

#[test]
fn accepts_a_short_lived_borrow() {
    let mut banner = MockBanner::new();
    banner.expect_show().returning(|caption| caption.map(|c| c.to_string()).unwrap_or_default());
    let caption = String::from("sale");
    assert_eq!(banner.show(Some(&caption)), "sale");
}
