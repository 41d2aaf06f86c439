//! Nesting parts in containers that own them.

use crate::part::Part;
use crate::scope::Scope;

#[derive(Clone, Copy)]
pub enum Container {
    Option,
    Ok,
    Err,
    Vec,
    Tuple,
    Box,
}

impl Container {
    pub const ALL: &[Self] =
        &[Self::Option, Self::Ok, Self::Err, Self::Vec, Self::Tuple, Self::Box];
    /// Those inside which a mock lends references.
    pub const LENDING: &[Self] = &[Self::Option, Self::Ok, Self::Err, Self::Vec, Self::Tuple];

    pub fn around(self, inner: Part, scope: &mut Scope) -> Part {
        match self {
            Self::Option => inner.in_option(),
            Self::Ok => inner.in_ok(),
            Self::Err => inner.in_err(),
            Self::Vec => inner.in_vec(),
            Self::Box => inner.in_box(),
            Self::Tuple if scope.one_in(2) => inner.paired_with(Part::string()),
            Self::Tuple => Part::string().paired_with(inner),
        }
    }
}

pub fn nest(scope: &mut Scope, leaf: Part, depth: u8, containers: &[Container]) -> Part {
    (0..depth).fold(leaf, |inner, _| scope.pick(containers).around(inner, scope))
}

/// In up to two containers of any kind.
pub fn nest_freely(scope: &mut Scope, leaf: Part) -> Part {
    let depth = scope.below(3);
    nest(scope, leaf, depth, Container::ALL)
}

/// A type with no lifetime in it.
pub fn owned(scope: &mut Scope) -> Part {
    let leaf = scope.owned_leaf();
    nest_freely(scope, leaf)
}
