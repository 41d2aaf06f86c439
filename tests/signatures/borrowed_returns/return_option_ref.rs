//! A return type that nests a borrow of `self` inside `Option`.
use mockgen::*;

#[automock]
pub trait Atlas {
    fn capital(&self, code: u16) -> Option<&str>;
}

#[test]
fn static_text_outlives_the_mock() {
    let mut atlas = MockAtlas::new();
    atlas.expect_capital().returning(|code| if code == 47 { Some("Oslo") } else { None });
    assert_eq!(atlas.capital(47), Some("Oslo"));
    assert_eq!(atlas.capital(0), None);
}
