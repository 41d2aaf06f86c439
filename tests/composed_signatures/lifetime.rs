//! The ways to spell a lifetime, and the types that borrow text for one.

use crate::part::Part;

#[derive(Clone, Copy, PartialEq)]
pub enum Lifetime {
    Elided,
    /// Elided, and left out of a path altogether.
    Hidden,
    Named(&'static str),
}

impl Lifetime {
    pub fn shared(self) -> String {
        match self {
            Self::Named(name) => format!("&{name} "),
            Self::Elided | Self::Hidden => String::from("&"),
        }
    }

    pub fn unique(self) -> String {
        self.shared() + "mut "
    }

    pub fn spelt(self) -> &'static str {
        match self {
            Self::Named(name) => name,
            Self::Elided | Self::Hidden => "'_",
        }
    }

    pub fn str(self) -> Part {
        Part::carrier(self.shared() + "str", "$").owned_as("String::from($)")
    }

    pub fn view(self) -> Part {
        match self {
            Self::Hidden => Part::carrier("View", "View($)"),
            _ => Part::carrier(format!("View<{}>", self.spelt()), "View($)"),
        }
    }

    pub fn cow(self) -> Part {
        let make = "Cow::<str>::Borrowed($)";
        match self {
            Self::Hidden => Part::carrier("Cow<str>", make),
            _ => Part::carrier(format!("Cow<{}, str>", self.spelt()), make),
        }
    }
}
