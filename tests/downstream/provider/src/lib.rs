//! A library that offers mocks of its traits to its users' tests.

#[cfg(feature = "mocks")]
pub use doubles as testing;

#[derive(Clone, Debug, PartialEq)]
pub struct User(pub u32);

pub mod store {
    pub struct Page(pub usize);

    #[inline(never)]
    fn page_size() -> usize {
        25
    }

    #[cfg_attr(feature = "mocks", doubles::automock(crate = doubles, inject))]
    pub trait Store {
        fn load(&self, id: u32) -> Option<crate::User>;
        fn list(&self, page: Page) -> Vec<super::User>;
        fn first_page(&self) -> Vec<super::User> {
            self.list(Page(page_size()))
        }
        fn version() -> u8
        where
            Self: Sized;
    }

    #[cfg_attr(feature = "mocks", doubles::automock(crate = super::testing))]
    pub mod clock {
        pub fn now() -> u64 {
            0
        }
    }
}
