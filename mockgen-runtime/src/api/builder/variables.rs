//! Values that the mock keeps, and lends to each call.

use super::values::{state, Made};
use crate::engine::{Answer, Lender, LoanSource};
use crate::erased::{Key, Method, Portable, Reach, Shareable, Template};
use crate::loans::Borrow;
use crate::types::{Keeps, Owns, WholeResult};
use std::sync::Arc;

/// A method that returns references into the mock, so that `return_var` can answer it.
pub trait Variable<Threads = Shareable, Part = WholeResult>: Method + Sized {
    /// The owned form of the method's result.
    type Owner;

    #[doc(hidden)]
    fn answer(key: Key<Self>, value: Self::Owner) -> Made;
}

impl<M: Method, Threads: Reach<Owner>, Part, Owner> Variable<Threads, Part> for M
where
    M::Form: Owns<Part, Owner = Owner> + Keeps<Part, Owner>,
{
    type Owner = Owner;

    fn answer(key: Key<M>, value: Owner) -> Made {
        lending::<M, Part, Owner>(key, Threads::boxed(value))
    }
}

/// The mock can keep a `V`, and lend the method's result from it.
#[diagnostic::on_unimplemented(
    message = "the mock cannot lend this method's result from this value",
    label = "expected an owner of what the method returns a reference to",
    note = "for a result that does not borrow from the mock, use `return_const`",
    note = "for one that must be made for each call's own lifetime, use `returning`"
)]
pub trait Storable<M, V> {
    #[doc(hidden)]
    fn lent(key: Key<M>, value: Portable) -> Made;
}

#[diagnostic::do_not_recommend]
impl<Builder, M: Method<Form: Keeps<WholeResult, V>>, V> Storable<M, V> for Builder {
    fn lent(key: Key<M>, value: Portable) -> Made {
        lending::<M, WholeResult, V>(key, value)
    }
}

pub(super) fn lending<M: Method<Form: Keeps<Part, Owner>>, Part, Owner>(
    key: Key<M>,
    value: Portable,
) -> Made {
    lender::<M, Part, Owner>(key, LoanSource::of(value, M::Form::IS_EXCLUSIVE))
}

pub(super) fn lender<M: Method<Form: Keeps<Part, Owner>>, Part, Owner>(
    key: Key<M>,
    source: LoanSource,
) -> Made {
    let code = Template::value(|borrow, ()| M::Form::lending(state::<Borrow>(borrow).pass_on()));
    Ok(Answer::Lend(Arc::new(Lender { source, code: code.stamp(key)? })))
}
