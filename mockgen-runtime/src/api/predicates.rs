//! One predicate for each argument, as `with` and `when` take them.

use crate::engine::{clip, Describe};
use crate::erased::{
    for_each_arity, ByReference, Check, Checks, Key, Method, Open, Opened, Opens, Portable, Stored,
    Takes, Template,
};
use predicates::reflection::Case;
use predicates::Predicate;
use std::any::Any;
use std::fmt::{Display, Write};

const EXPLANATION_BUDGET: usize = 800;

/// A [`Predicate`] for an argument of type `T`.
#[diagnostic::on_unimplemented(
    message = "this is not a predicate for an argument of type `{T}`",
    label = "expected a predicate for exactly `{T}`",
    note = "to match by value or with a closure, write `when(args!(..))` in place of `with(..)`"
)]
pub trait PredicateFor<T: ?Sized>: Predicate<T> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, P: Predicate<T>> PredicateFor<T> for P {}

/// A method whose arguments can each be given a predicate. The few that cannot take `withf`.
#[diagnostic::on_unimplemented(
    message = "this method's arguments have too many lifetimes for a predicate",
    note = "use `withf`"
)]
pub trait Matchable: Method {
    #[doc(hidden)]
    fn stored<P: Checks<Self::Descriptors>>(key: Key<Self>, checks: Portable) -> Stored
    where
        Self: Sized;
}

#[diagnostic::do_not_recommend]
impl<M> Matchable for M
where
    M: Method<Descriptors: Opens> + Takes<ByReference, <M::Descriptors as Opens>::Function, ()>,
{
    #[inline(always)]
    fn stored<P: Checks<M::Descriptors>>(key: Key<M>, checks: Portable) -> Stored {
        const { Template::checks::<P>() }.store(key, checks)
    }
}

impl<P, D> Check<D> for P
where
    D: for<'a, 'b, 'c, 'd> Open<'a, 'b, 'c, 'd>,
    P: for<'a, 'b, 'c, 'd> Predicate<Opened<'a, 'b, 'c, 'd, D>> + 'static,
{
    fn check<'a, 'b, 'c, 'd>(
        &mut self,
        view: &Opened<'a, 'b, 'c, 'd, D>,
        reason: Option<&mut String>,
    ) -> bool {
        let is_accepted = self.eval(view);
        if let (false, Some(reason)) = (is_accepted, reason) {
            explain(self.find_case(false, view), reason);
        }
        is_accepted
    }
}

/// Writes the predicate's reasons for rejecting an argument. It leaves out the argument itself,
/// which the report shows anyway.
fn explain(case: Option<Case<'_>>, reason: &mut String) {
    fn visit(case: &Case<'_>, depth: usize, text: &mut String) {
        let indent = "  ".repeat(depth.saturating_sub(1));
        if let (1.., Some(part)) = (depth, case.predicate()) {
            let outcome = if case.result() { "holds" } else { "fails" };
            let _ = writeln!(text, "{indent}{outcome}: {}", clip(format_args!("{part}"), 120));
        }
        let parameters = case.predicate().into_iter().flat_map(|part| part.parameters());
        let named = (parameters.map(|it| (it.name().to_owned(), shown(it.value()))))
            .chain(case.products().map(|it| (it.name().to_owned(), shown(it.value()))));
        for (name, value) in named.filter(|(name, _)| name != "var") {
            let _ = writeln!(text, "{indent}{name}: {}", value.trim_end().replace('\n', "\n  "));
        }
        case.children().for_each(|child| visit(child, depth + 1, text));
    }
    fn shown(value: &dyn Display) -> String {
        clip(format_args!("{value}"), EXPLANATION_BUDGET)
    }
    let mut text = String::new();
    case.iter().for_each(|case| visit(case, 0, &mut text));
    *reason = clip(format_args!("{}", without_colour(&text)), EXPLANATION_BUDGET);
}

/// predicates colours its diffs if any crate in the build has turned on its feature `color`.
fn without_colour(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.split_once('m').map_or("", |(_code, text)| text));
    [first].into_iter().chain(rest).collect()
}

/// A tuple of predicates.
pub trait Described {
    fn at(&self, index: usize) -> Option<&dyn Display>;
}

pub(super) const fn describer<P: Described + 'static>() -> Describe {
    fn describe<P: Described + 'static>(state: &dyn Any, index: usize) -> Option<&dyn Display> {
        match state.downcast_ref::<P>() {
            Some(predicates) => predicates.at(index),
            None => None,
        }
    }
    describe::<P>
}

/// A tuple of descriptors.
pub trait Listed {
    /// `Args<N>`
    type Count;
    /// The same as nested pairs: `(D0, (D1, ()))`.
    type List;
}

macro_rules! nested {
    () => { () };
    ($first:ident $($rest:ident)*) => { ($first, nested!($($rest)*)) };
}

macro_rules! tuples {
    ($count:tt $sugar:ident $(($D:ident $P:ident $predicate:ident))*) => {
        impl<$($P: Display),*> Described for ($($P,)*) {
            fn at(&self, index: usize) -> Option<&dyn Display> {
                let ($($predicate,)*) = self;
                nth(&[$($predicate),*], index)
            }
        }

        impl<$($D),*> Listed for ($($D,)*) {
            type Count = crate::erased::Args<$count>;
            type List = nested!($($D)*);
        }
    };
}
for_each_arity!(tuples);

fn nth<'a>(predicates: &[&'a dyn Display], index: usize) -> Option<&'a dyn Display> {
    predicates.get(index).copied()
}
