//! Asking afterwards which calls were made.

use super::entries::GivenArgs;
use super::predicates::{Described, PredicateFor};
use super::question::{is_wildcard, Judgement, Question};
use crate::engine::{MockState, Recorded, TimesRange};
use crate::erased::{for_each_arity, if_static, Args, Identity, IfStatic, Method, Open, Opened};
use crate::types::{Borrowing, Hiding, Plain, Tested};
use predicates::Predicate;
use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

/// A question about one method's past calls, from `received_<method>()`. The mock needs the
/// `record` option.
///
/// Narrow it with [`when`](Self::when), `with` or [`withf`](Self::withf), then end it with an
/// assertion or a count, or give it to [`in_order`](super::in_order).
///
/// ```
/// # #[mockgen::automock(record)] trait Mailer { fn send(&self, to: &str, copies: u8); }
/// let mailer = MockMailer::loose();
/// mailer.send("ann", 2);
/// mailer.received_send().when(mockgen::args!("ann", _)).once();
/// assert_eq!(mailer.received_send().withf(|_, copies| *copies > 5).count(), 0);
/// ```
#[must_use = "this asserts nothing until it ends in `once`, `times`, `never`, `before` or `count`"]
pub struct Received<'a, M, N> {
    pub(super) question: Question<'a>,
    method: PhantomData<fn(M, N) -> M>,
}

impl<'a, M, N> Received<'a, M, N> {
    pub(crate) fn new(mock: &'a MockState, method: usize, identity: &'static Identity) -> Self {
        let question =
            Question::new(mock, mock.info.method(method), mock.queue_id(method, identity));
        Self { question, method: PhantomData }
    }

    /// Keeps the calls whose arguments match the entries of `args!`. An argument with `_` need not
    /// have been copied.
    #[track_caller]
    pub fn when<E, P>(self, entries: E) -> Self
    where
        Self: GivenArgs<M, E, P>,
        M: Method<Descriptors: Judged<P>>,
        P: Described,
    {
        self.satisfying(Self::predicates(entries))
    }

    /// Keeps the calls for which `test`, given a reference to each argument, returns `true`.
    ///
    /// # Panics
    /// If an argument of this method could not be copied.
    #[track_caller]
    pub fn withf<F>(mut self, mut test: F) -> Self
    where
        M: AskedBy<F>,
    {
        self.question.narrow(None, &mut |copies| {
            Ok(if M::ask(&mut test, copies)? {
                Judgement::Kept
            } else {
                Judgement::Rejected(Vec::new())
            })
        });
        self
    }

    /// Asserts that the number of calls is `count`, or lies in that range.
    #[track_caller]
    pub fn times(self, count: impl Into<TimesRange>) {
        self.question.assert_count(count.into());
    }

    /// Asserts that there was exactly one call.
    #[track_caller]
    pub fn once(self) {
        self.times(1);
    }

    /// Asserts that there was no call.
    #[track_caller]
    pub fn never(self) {
        self.times(0);
    }

    /// The number of calls. This asserts nothing, so `verify_no_other_calls` still reports these
    /// calls.
    #[must_use]
    pub fn count(self) -> usize {
        self.question.count()
    }

    /// Asserts that both were called, and that all of these calls came before all of `later`'s.
    /// `later` may be about another mock.
    #[track_caller]
    pub fn before<OtherM, OtherN>(self, later: Received<'_, OtherM, OtherN>) {
        self.question.assert_before(&later.question);
    }

    #[track_caller]
    fn satisfying<P: Described>(mut self, predicates: P) -> Self
    where
        M: Method<Descriptors: Judged<P>>,
    {
        let mut keep = |copies: &[Option<Recorded>]| M::Descriptors::judge(&predicates, copies);
        self.question.narrow(Some(&predicates), &mut keep);
        self
    }
}

impl<M, N> fmt::Debug for Received<'_, M, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Received").field(&self.question.title()).finish()
    }
}

/// Gives the copy of an argument the type `T` again.
pub type Viewer<T> = for<'a> fn(&'a dyn Any) -> Option<&'a T>;

/// A copy holds no borrow, so any lifetimes will do for its type.
type Copied<D> = Opened<'static, 'static, 'static, 'static, D>;

/// The descriptor of an argument, with a way to read the copy that `record` may have made.
pub trait Recalled: Open<'static, 'static, 'static, 'static> {
    fn viewer(recorded: &Recorded) -> Option<Viewer<Self::Type>>;
}

impl<T: ?Sized + 'static> Recalled for Plain<T> {
    fn viewer(recorded: &Recorded) -> Option<Viewer<T>> {
        recorded.viewer.downcast_ref().copied()
    }
}

impl<S> Recalled for Hiding<S>
where
    Self: Open<'static, 'static, 'static, 'static, Type: 'static>,
{
    fn viewer(recorded: &Recorded) -> Option<Viewer<Self::Type>> {
        recorded.viewer.downcast_ref().copied()
    }
}

impl<S> Recalled for Borrowing<S>
where
    Self: Open<'static, 'static, 'static, 'static>,
{
    fn viewer(_: &Recorded) -> Option<Viewer<Self::Type>> {
        None
    }
}

impl<D: Open<'static, 'static, 'static, 'static>> Recalled for Tested<D> {
    fn viewer(recorded: &Recorded) -> Option<Viewer<D::Type>> {
        struct Downcast<'a>(&'a Recorded);
        impl<T: ?Sized> IfStatic<T> for Downcast<'_> {
            type Output = Option<Viewer<T>>;

            fn run(self) -> Self::Output
            where
                T: 'static,
            {
                Plain::<T>::viewer(self.0)
            }
        }
        if_static::<D::Type, _>(Downcast(recorded)).ok()?
    }
}

/// Reads the copy of the next argument. If there is none that this thread may read, `Err` has the
/// argument's index.
fn next_copy<'a, D: Recalled>(
    copies: &mut impl Iterator<Item = (usize, &'a Option<Recorded>)>,
) -> Result<&'a Copied<D>, usize> {
    let (index, recorded) = copies.next().ok_or(0_usize)?;
    recorded.as_ref().and_then(|it| D::viewer(it)?(it.copy.get()?)).ok_or(index)
}

/// `F` takes a reference to each of the method's arguments, and returns `bool`.
#[diagnostic::on_unimplemented(
    message = "`withf` takes a closure of a reference to each argument, which returns `bool`",
    note = "for values, write `when(args!(..))`; for predicates, `with(..)`"
)]
pub trait AskedBy<F> {
    #[doc(hidden)]
    fn ask(test: &mut F, copies: &[Option<Recorded>]) -> Result<bool, usize>;
}

#[diagnostic::do_not_recommend]
impl<M: Method<Descriptors: Asked<F>>, F> AskedBy<F> for M {
    fn ask(test: &mut F, copies: &[Option<Recorded>]) -> Result<bool, usize> {
        M::Descriptors::ask(test, copies)
    }
}

/// [`AskedBy`], for a tuple of descriptors.
pub trait Asked<F> {
    fn ask(test: &mut F, copies: &[Option<Recorded>]) -> Result<bool, usize>;
}

/// A tuple of descriptors, for each of which `P` has a predicate.
pub trait Judged<P> {
    fn judge(predicates: &P, copies: &[Option<Recorded>]) -> Result<Judgement, usize>;
}

macro_rules! questions {
    (2 $($rest:tt)*) => { questions!(@impl #[doc = "There is a `with` like this for every number of arguments."] 2 $($rest)*); };
    (@impl #[$listing:meta] $count:tt $sugar:ident $(($A:ident $P:ident $predicate:ident))*) => {
        impl<F: FnMut($(&Copied<$A>),*) -> bool, $($A: Recalled),*> Asked<F> for ($($A,)*) {
            fn ask(test: &mut F, copies: &[Option<Recorded>]) -> Result<bool, usize> {
                let _copies = &mut copies.iter().enumerate();
                Ok(test($(next_copy::<$A>(_copies)?),*))
            }
        }

        impl<$($P: Predicate<Copied<$A>>, $A: Recalled),*> Judged<($($P,)*)> for ($($A,)*) {
            fn judge(($($predicate,)*): &($($P,)*), copies: &[Option<Recorded>]) -> Result<Judgement, usize> {
                let _copies = &mut copies.iter().enumerate();
                Ok(Judgement::of(&[$(match next_copy::<$A>(_copies) {
                    Ok(copy) => $predicate.eval(copy),
                    Err(_) if is_wildcard($predicate) => true,
                    Err(index) => return Err(index),
                }),*]))
            }
        }

        #[$listing]
        impl<M: Method<Descriptors = ($($A,)*)>, $($A: Recalled),*> Received<'_, M, Args<$count>> {
            /// Keeps the calls whose arguments each satisfy their predicate. `always()` passes
            /// over an argument that could not be copied.
            #[track_caller]
            #[allow(clippy::too_many_arguments)]
            pub fn with<$($P: PredicateFor<Copied<$A>>),*>(self, $($predicate: $P),*) -> Self {
                self.satisfying(($($predicate,)*))
            }
        }
    };
    ($($other:tt)*) => { questions!(@impl #[doc(hidden)] $($other)*); };
}
for_each_arity!(questions);
