//! Giving a reply the type that the mocked method declares, by ordinary subtyping.

use super::handle::Untyped;
use crate::erased::Crossing;
use crate::loans::{Access, Borrow};
use crate::types::{Invariant, Lending, LentAt, LentSpelling, NeverReady, Of, Owned, Spelling};
use std::any::Any;

/// A result on its way out of a method that returns `R`.
pub enum Reply<Form: Crossing, R> {
    Direct(R),
    Crossed(Form::Reply),
}

/// Shortens the result's lifetimes from `'static` to the call's. Generated code passes
/// `|_, value| value`, which compiles only if the type is covariant. The result at `'static` may
/// not be a valid type, so this names it at a `'long` that the first argument shows to outlive
/// `'static`.
type Shorten<S, R> = for<'long> fn(&'static &'long (), Of<'long, S>) -> R;

/// As [`Shorten`], for a result with references that are lent for `'a` or longer. The first
/// argument puts all the lifetimes in one chain. Given two separate bounds on `'long`, rustc would
/// use the shorter, and then refuse `&Token<'t>`.
type ShortenLent<'a, S, R> =
    for<'loan, 'long> fn(&'a &'loan &'static &'long (), <S as LentAt<'loan, 'long>>::Out) -> R;

impl<Form: Crossing<Reply = R>, R> Reply<Form, R> {
    pub fn owned(self) -> R {
        let (Self::Direct(result) | Self::Crossed(result)) = self;
        result
    }
}

impl<S: Spelling, R> Reply<Owned<S>, R> {
    pub fn shortened(self, shorten: Shorten<S, R>) -> R {
        match self {
            Self::Direct(result) => result,
            Self::Crossed(result) => shorten(&&(), result),
        }
    }
}

impl<S, R> Reply<Invariant<S>, R> {
    pub fn invariant(self, pending: Option<fn() -> R>) -> R {
        match (self, pending) {
            (Self::Direct(result), _) => result,
            (Self::Crossed(NeverReady), Some(pending)) => pending(),
            _ => unreachable!("only a method that returns a future takes `return_pending`"),
        }
    }
}

impl<Form: Crossing<Reply = Lending<S>>, S: LentSpelling, R> Reply<Form, R> {
    pub fn lent<'a>(self, handle: impl KeepsLoans<'a>, shorten: ShortenLent<'a, S, R>) -> R {
        match self {
            Self::Direct(result) => result,
            Self::Crossed(Lending::Static(result)) => shorten(&&&&(), result),
            Self::Crossed(Lending::Loan(borrow, lend)) => {
                shorten(&&&&(), lend(handle.keep(borrow)))
            }
        }
    }
}

/// The handle, as a `&'a self` or a `&'a mut self` method has it.
pub trait KeepsLoans<'a> {
    fn keep(self, borrow: Borrow) -> Access<'a, dyn Any>;
}

impl<'a> KeepsLoans<'a> for &'a Untyped {
    #[inline(always)]
    fn keep(self, borrow: Borrow) -> Access<'a, dyn Any> {
        self.loans.lend(borrow)
    }
}

impl<'a> KeepsLoans<'a> for &'a mut Untyped {
    fn keep(self, borrow: Borrow) -> Access<'a, dyn Any> {
        self.note_borrow();
        self.loans.lend_through_mut(borrow)
    }
}
