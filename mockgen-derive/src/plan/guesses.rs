//! The macro cannot see a trait's supertraits. So if another of the mock's `impl` blocks defines
//! `Item`, it guesses that `Self::Item` means that one. A wrong guess never compiles. Each is
//! checked separately, so that the error can say why.

use super::erase::contains_impl;
use crate::syntax::typed_inputs;
use syn::{Ident, ReturnType, Signature, Type};

pub struct Guess {
    pub written: Type,
    pub guessed: Type,
}

#[derive(Default)]
pub struct Guesses {
    /// Each with its argument's name.
    pub arguments: Vec<(Ident, Guess)>,
    pub output: Option<Guess>,
}

impl Guesses {
    /// `replace` replaces `Self` in a type, and says whether that took a guess.
    pub fn in_signature(written: &Signature, replace: &dyn Fn(&mut Type) -> bool) -> Self {
        let guess = |written: &Type| {
            let mut guessed = written.clone();
            (!contains_impl(written) && replace(&mut guessed))
                .then(|| Guess { written: written.clone(), guessed })
        };
        let arguments = super::bindings(written).into_iter().zip(typed_inputs(written));
        Self {
            arguments: arguments
                .filter_map(|(name, typed)| Some((name, guess(&typed.ty)?)))
                .collect(),
            output: match &written.output {
                ReturnType::Type(_, ty) => guess(ty),
                ReturnType::Default => None,
            },
        }
    }
}
