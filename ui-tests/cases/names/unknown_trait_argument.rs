use mockgen::*;

mock! {
    pub Text {}
    impl AsRef<str> for Text {
        fn as_ref(&self) -> &str;
    }
    impl AsRef<[u8]> for Text {
        fn as_ref(&self) -> &[u8];
    }
}

fn main() {
    MockText::new().expect_as_ref::<u8>();
}
