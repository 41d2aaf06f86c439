//! A `Self::Item` that another `impl` block defines is replaced by a guess, since the macro cannot
//! see supertraits. A wrong guess cannot compile; checking it by itself makes the error say why.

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
