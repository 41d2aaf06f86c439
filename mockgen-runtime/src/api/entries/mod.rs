//! What `args!` expands to: a closure that turns each entry into a predicate for its argument.

mod comparisons;
mod entry;
mod owning;

pub use comparisons::{ComparableWith, Incomparable, Pair};
pub use entry::{passes, Entry};
pub use owning::{typed_like, HasOtherItems, ItemsOf, Own, OwnAsItIs};

use super::predicates::Listed;
use crate::erased::{Args, Invariance, Method, Open};
use std::marker::PhantomData;
use std::ops::Deref;

/// The arguments that have no entry of `args!` yet, as nested pairs.
pub struct Entries<List>(Invariance<List>);

/// `E` is an `args!` for the method `M`. `P` is inferred.
#[diagnostic::on_unimplemented(
    message = "`when` takes `args!(..)`, with one entry for each argument",
    label = "write `args!(..)` around this",
    note = "a predicate goes in `with(..)`, and a closure of all the arguments in `withf(..)`"
)]
pub trait GivenArgs<M, E, P> {
    #[doc(hidden)]
    fn predicates(entries: E) -> P;
}

#[diagnostic::do_not_recommend]
impl<Builder, M: Method<Descriptors: Listed>, E, Made, P> GivenArgs<M, E, P> for Builder
where
    E: FnOnce(Entries<<M::Descriptors as Listed>::List>) -> Made,
    Made: IsWritten<Predicates = P>,
{
    fn predicates(entries: E) -> P {
        entries(Entries(PhantomData)).into_predicates()
    }
}

/// What the closure of `args!` returns, and no other closure does.
pub struct Written<P>(P);

pub trait IsWritten {
    type Predicates;

    fn into_predicates(self) -> Self::Predicates;
}

impl<P> IsWritten for Written<P> {
    type Predicates = P;

    fn into_predicates(self) -> P {
        self.0
    }
}

// A plain closure that is given to `when` gets `Entries` for its parameter. These two impls let its
// body compile, so that the only error is the one which says what `when` takes.

#[doc(hidden)]
impl<First: Open<'static, 'static, 'static, 'static>, Rest> Deref for Entries<(First, Rest)> {
    type Target = First::Type;

    fn deref(&self) -> &First::Type {
        unreachable!("`when` takes no closure but that of `args!`")
    }
}

#[doc(hidden)]
impl<List, Other> PartialEq<Other> for Entries<List> {
    fn eq(&self, _: &Other) -> bool {
        unreachable!("`when` takes no closure but that of `args!`")
    }
}

/// The method has an argument for an entry of `args!`.
#[diagnostic::on_unimplemented(
    message = "`args!` has more entries than the method has arguments",
    label = "no argument is left for this entry; remove it"
)]
pub trait ArgumentLeft {
    #[doc(hidden)]
    type First;
    #[doc(hidden)]
    type Rest;
}

#[diagnostic::do_not_recommend]
impl<First, Rest> ArgumentLeft for (First, Rest) {
    type First = First;
    type Rest = Rest;
}

/// `args!` has an entry for each of the method's arguments.
#[diagnostic::on_unimplemented(
    message = "`args!` has fewer entries than the method has arguments",
    label = "add an entry for each argument after this; `_` matches anything"
)]
pub trait NoArgumentLeft {
    /// Just `P`. If the bound fails, rustc leaves this type unknown, and so gives no second error.
    #[doc(hidden)]
    type Checked<P>;

    #[doc(hidden)]
    fn checked<P>(predicates: P) -> Self::Checked<P>;
}

#[diagnostic::do_not_recommend]
impl NoArgumentLeft for Args<0> {
    type Checked<P> = Written<P>;

    fn checked<P>(predicates: P) -> Written<P> {
        Written(predicates)
    }
}

/// A list of descriptors.
pub trait Counted {
    /// `Args<0>`, or `Args<1>` for any other number. Errors show it in place of the list.
    type AtLeast;
}

impl Counted for () {
    type AtLeast = Args<0>;
}

impl<First, Rest> Counted for (First, Rest) {
    type AtLeast = Args<1>;
}

impl<List> Entries<List> {
    #[doc(hidden)]
    pub fn next_entry<First, Rest>(self) -> (Entry<First>, Entries<Rest>)
    where
        List: ArgumentLeft<First = First, Rest = Rest>,
    {
        (Entry::NEW, Entries(PhantomData))
    }

    #[doc(hidden)]
    pub fn last_entry<Left: NoArgumentLeft, P>(self, predicates: P) -> Left::Checked<P>
    where
        List: Counted<AtLeast = Left>,
    {
        Left::checked(predicates)
    }
}
