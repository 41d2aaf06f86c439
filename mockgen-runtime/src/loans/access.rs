//! A reference to a value that is on loan.

use std::any::Any;

/// A value that the mock keeps, borrowed for `'loan`.
pub enum Access<'loan, T: ?Sized> {
    Shared(&'loan T),
    Exclusive(&'loan mut T),
}

impl<'loan, T: ?Sized> Access<'loan, T> {
    pub fn shared(self) -> &'loan T {
        match self {
            Self::Shared(value) => value,
            Self::Exclusive(value) => value,
        }
    }

    pub fn exclusive(self) -> &'loan mut T {
        match self {
            Self::Exclusive(value) => value,
            Self::Shared(_) => panic!("mockgen: `&mut` is lent only from an exclusive borrow"),
        }
    }
}

impl<'loan> Access<'loan, dyn Any> {
    pub fn downcast<T: 'static>(self) -> Access<'loan, T> {
        const AS_STORED: &str = "mockgen: a value is lent as the type that it was stored as";
        match self {
            Self::Shared(value) => Access::Shared(value.downcast_ref().expect(AS_STORED)),
            Self::Exclusive(value) => Access::Exclusive(value.downcast_mut().expect(AS_STORED)),
        }
    }
}
