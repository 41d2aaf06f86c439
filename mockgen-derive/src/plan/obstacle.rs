//! Why a method can have no expectation.

use super::{Adapter, Combination, InheritedType};
use syn::{Ident, Type};

/// As far as the runtime implements its per-arity traits.
pub const MOST_ARGUMENTS: usize = 32;

pub struct Unmockable {
    pub obstacle: Obstacle,
    pub placeholder: Option<Box<Placeholder>>,
    pub inherited_types: Vec<InheritedType>,
}

/// A type for an `impl Trait` return to be inferred as.
pub struct Placeholder {
    pub ty: Type,
    pub adapter: Option<Adapter>,
    pub combinations: Vec<Combination>,
}

pub enum Obstacle {
    Skipped,
    TooManyArguments,
    /// The `impl Trait`, as written.
    UnboxableReturn(String),
    UnknownAssociatedType(Ident),
    /// This type parameter may not live as long as the returned `impl Trait` promises to.
    MayNotOutlive(Ident),
    // These three are for a `#[mockable]` function, which then simply runs its body.
    IsConst,
    ReturnsImplTrait,
    HidesAParameter,
}

impl Obstacle {
    /// The reason and the way round it, for a call at run time.
    pub fn explain(&self, method: &Ident) -> String {
        let reason = match self {
            Self::Skipped => {
                return format!("this method is skipped, and has no body to run\n  to mock it, remove `{method}` from `#[automock(skip(..))]`")
            }
            Self::IsConst | Self::ReturnsImplTrait | Self::HidesAParameter => String::from("it is left as it was written"),
            Self::TooManyArguments => format!("it has more than {MOST_ARGUMENTS} arguments; gather some of them in a struct"),
            Self::UnboxableReturn(opaque) => format!("no boxed type can stand for `{opaque}`; choose one with `#[automock(returns({method} = Type))]`"),
            Self::UnknownAssociatedType(name) => format!("`Self::{name}` is from an unknown supertrait; name that in `extends(..)`"),
        Self::MayNotOutlive(name) => format!("its result promises a lifetime that `{name}` may not have; add `{name}: 'static`"),
        };
        format!("this method cannot be mocked\n  {reason}")
    }
}
