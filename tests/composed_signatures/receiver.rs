//! How a method takes `self`.

use crate::lifetime::Lifetime;
use crate::scope::Scope;

#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    Shared,
    Unique,
    Pinned,
    Value,
    Boxed,
    Arc,
    Static,
}

impl Receiver {
    pub fn pick(scope: &mut Scope) -> Self {
        if scope.one_in(3) {
            scope.pick(&[Self::Value, Self::Boxed, Self::Arc, Self::Static])
        } else {
            scope.pick(&[Self::Shared, Self::Shared, Self::Unique, Self::Pinned])
        }
    }

    pub fn is_borrowed(self) -> bool {
        self == Self::Shared || self.is_unique()
    }

    pub fn is_unique(self) -> bool {
        matches!(self, Self::Unique | Self::Pinned)
    }

    pub fn allows_a_second_call(self) -> bool {
        self.is_borrowed() || self == Self::Static
    }

    pub fn declared(self, lifetime: Lifetime) -> Option<String> {
        Some(match self {
            Self::Shared => lifetime.shared() + "self",
            Self::Unique => lifetime.unique() + "self",
            Self::Pinned => format!("self: Pin<{}Self>", lifetime.unique()),
            Self::Value => String::from("self"),
            Self::Boxed => String::from("self: Box<Self>"),
            Self::Arc => String::from("self: Arc<Self>"),
            Self::Static => return None,
        })
    }

    pub fn passed(self) -> Option<&'static str> {
        Some(match self {
            Self::Shared => "&mock",
            Self::Unique => "&mut mock",
            Self::Pinned => "Pin::new(&mut mock)",
            Self::Value => "mock",
            Self::Boxed => "Box::new(mock)",
            Self::Arc => "Arc::new(mock)",
            Self::Static => return None,
        })
    }
}
