//! A `Self::Item` that another `impl` block defines is replaced by a guess, since the macro cannot
//! see supertraits. The runtime relies on the guess being right, so the compiler is made to check.

use super::erase::contains_impl;
use super::Types;
use crate::gather::Attach;
use crate::syntax::{lifetime, skip_expressions, visit_all_but_receiver};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Signature, Type};

/// Replaces `Self` in a type, and counts the guesses that this took. `None` if there is no `Self`.
type Replace<'a> = dyn FnMut(&mut Type) -> Option<usize> + 'a;

#[derive(Default)]
pub struct Checks {
    /// For the method's body.
    pub statements: TokenStream,
    pub guesses_covered: usize,
}

struct Checker<'a> {
    replace: &'a mut Replace<'a>,
    in_scope: Vec<Lifetime>,
    checks: Checks,
}

pub fn checks<'a>(
    written: &Signature,
    in_scope: Vec<Lifetime>,
    replace: &'a mut Replace<'a>,
) -> Checks {
    let mut checker = Checker { replace, in_scope, checks: Checks::default() };
    visit_all_but_receiver(&mut checker, &mut written.clone());
    checker.checks
}

impl VisitMut for Checker<'_> {
    skip_expressions!();

    fn visit_type_mut(&mut self, written: &mut Type) {
        if contains_impl(written) {
            return visit_mut::visit_type_mut(self, written);
        }
        // The two must agree for every lifetime that the body cannot name.
        let mut open = Vec::new();
        Types::default().rewrite(written, &mut |occurrence| {
            if occurrence.name.is_some_and(|name| self.in_scope.contains(name)) {
                return None;
            }
            open.push(lifetime(&format!("'__open{}", open.len())));
            open.last().cloned()
        });
        let mut guess = written.clone();
        if let Some(guesses) = (self.replace)(&mut guess) {
            self.checks.guesses_covered += guesses;
            let span = Span::mixed_site().located_at(written.span());
            self.checks.statements.attach(quote_spanned! {span=>
                let _ = __mockgen::Guess::<for<#(#open),*> fn(*const (#written)), for<#(#open),*> fn(*const (#guess))>(__mockgen::PhantomData);
            });
        }
    }
}
