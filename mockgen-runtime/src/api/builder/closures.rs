//! The bounds that builders put on closures, and the code that each bound makes for its closure.
//!
//! In each impl `Takes` comes before `Calls`, because the compiler infers a closure's signature
//! from the first, and its kind from the second.
//!
//! Most are bounds on the builder's type. In an error about a bound on the method's marker, rustc
//! would quote the whole `#[automock]`. The two that most tests use name the parts of a `Sig`
//! directly, which rustc proves faster than the same bounds on `Method`.

use super::well_formed::Inferred;
use crate::api::predicates::{Listed, Matchable};
use crate::api::property::Setter;
use crate::erased::{
    AnyFuture, Args, ByReference, ByValue, Calls, Checks, Code, Crossing, Declared, Finish,
    InstanceOf, Key, Linked, MayBorrow, Method, Portable, Provisional, Repeated, ReplyOf, Sendable,
    Sig, Stored, Takes, Template, Unlinked,
};
use crate::types::{AtStatic, FromClosure, Gives, Wants};

type CountOf<M> = <<M as Method>::Descriptors as Listed>::Count;

/// A method that a closure can answer.
pub trait Answerable<Threads = Sendable>: Method {
    /// What the closure returns: the method's result, or its owned form if that is a reference
    /// into the mock.
    type Answer;
}

impl<M: Method<Form: Wants<FromClosure, Threads>>, Threads> Answerable<Threads> for M {
    type Answer = <M::Form as Wants<FromClosure, Threads>>::Given;
}

/// The closure `F` takes the method's `Arguments`, whatever their lifetimes, and returns `Answer`.
///
/// It is an `FnMut`, or as `Kind` says. `A` is inferred.
#[diagnostic::on_unimplemented(
    message = "this is not a closure that can answer the method",
    label = "expected a closure like `{Arguments} -> {Answer}`",
    note = "to answer with a value, use `return_const` or `return_ok`"
)]
pub trait AnsweredBy<M, F, Arguments, Answer, A, Kind = Repeated, Threads = Sendable> {
    #[doc(hidden)]
    const CODE: Provisional<M, F>;
}

/// Where the method's result borrows from the call, the closure `F` returns it for every call's
/// own lifetimes. For any other method this holds of every `F`.
// This cannot be a part of `AnsweredBy`. There rustc would infer one `F::Output` for both bounds,
// and fail.
pub trait BorrowsAs<F>: Method + Takes<<Self as Method>::Link, F, ()> {}

impl<M: Method + Takes<<M as Method>::Link, F, ()>, F> BorrowsAs<F> for M {}

#[diagnostic::do_not_recommend]
impl<Builder, M, F, Arguments, Answer, A, Kind, Threads>
    AnsweredBy<M, F, Arguments, Answer, A, Kind, Threads> for Builder
where
    M: Method<Link: Answers<M, F, Answer, A, Kind, Threads>>,
{
    const CODE: Provisional<M, F> = <M::Link as Answers<M, F, Answer, A, Kind, Threads>>::CODE;
}

/// Implements [`AnsweredBy`], once for a result that borrows from the call and once for one that
/// does not.
pub trait Answers<M, F, Answer, A, Kind, Threads> {
    #[doc(hidden)]
    const CODE: Provisional<M, F>;
}

impl<
        M,
        Arguments,
        Views,
        Link,
        Form,
        Descriptors,
        Timing,
        Proof,
        F,
        Answer,
        A,
        R,
        Kind,
        Threads,
    > Answers<M, F, Answer, Inferred<A, R>, Kind, Threads> for Unlinked
where
    M: Declared<Sig = Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>>
        + Takes<ByValue, F, Answer>,
    Descriptors: Listed<Count: Calls<Kind, F, A, Answer>>,
    A: InstanceOf<Arguments>,
    Form: Gives<FromClosure, Threads, Answer> + AtStatic<Result = R>,
{
    const CODE: Provisional<M, F> = Provisional::of(Template::answer::<
        Descriptors::Count,
        Kind,
        F,
        A,
        Answer,
        <Form as Gives<FromClosure, Threads, Answer>>::By,
    >());
}

impl<M, F, Answer, A, R, P, Lifetimes, Q, Kind, Threads>
    Answers<M, F, Answer, (A, R, Lifetimes, Q), Kind, Threads> for Linked<P>
where
    M: Method<Descriptors: Listed, Link = Self>,
    P: FnOnce(Lifetimes) -> Q,
    CountOf<M>: Calls<Kind, F, A, R>,
    A: InstanceOf<Q, R>,
{
    const CODE: Provisional<M, F> =
        Provisional::linked::<CountOf<M>, Kind, A, R, P, Lifetimes, Q>();
}

/// The closure `F` takes the method's `Arguments`, whatever their lifetimes, and returns a future
/// `Fut` that borrows none of them. It is an `FnMut`, or as `Kind` says. `A` is inferred.
#[diagnostic::on_unimplemented(
    message = "this is not a closure that can answer the method with a future",
    label = "expected a closure like `{Arguments} -> impl Future`",
    note = "write `|..| async move {{ .. }}`; for an answer that is ready at once, use `returning`",
    note = "the future cannot borrow from the closure, even an `async` one; clone an `Arc` before the `async move` block"
)]
pub trait AnsweredLaterBy<F, Arguments, Fut, A, Kind = Repeated>: Method + Sized {
    #[doc(hidden)]
    fn returned<Then: Finish<Fut, ReplyOf<Self>>>(key: Key<Self>) -> Result<Code, MayBorrow>
    where
        Self::Form: Crossing;
    #[doc(hidden)]
    fn awaited<Then: Finish<Fut, AnyFuture>>(key: Key<Self>) -> Result<Code, MayBorrow>;
}

#[diagnostic::do_not_recommend]
impl<M, F, Arguments, Fut, A, Kind> AnsweredLaterBy<F, Arguments, Fut, A, Kind> for M
where
    M: Method<Descriptors: Listed> + Takes<ByValue, F, Fut>,
    CountOf<M>: Calls<Kind, F, A, Fut>,
    A: InstanceOf<M::Arguments>,
{
    fn returned<Then: Finish<Fut, ReplyOf<M>>>(key: Key<M>) -> Result<Code, MayBorrow>
    where
        M::Form: Crossing,
    {
        const { Template::answer::<CountOf<M>, Kind, F, A, Fut, Then>() }.stamp(key)
    }

    fn awaited<Then: Finish<Fut, AnyFuture>>(key: Key<M>) -> Result<Code, MayBorrow> {
        const { Template::deferred::<CountOf<M>, Kind, F, A, Fut, Then>() }.stamp(key)
    }
}

/// The closure `F` takes the method's `Views`, a reference to each argument, whatever their
/// lifetimes, and returns `R`. `A` is inferred.
#[diagnostic::on_unimplemented(
    message = "this is not a closure of a reference to each argument",
    label = "expected a closure like `{Views} -> {R}`",
    note = "to match by value, write `when(args!(..))`; a predicate goes in `with(..)`"
)]
pub trait ViewedBy<M, F, Views, R, A> {
    #[doc(hidden)]
    fn look<Then: Finish<R, bool>>(key: Key<M>, state: Portable) -> Stored;
}

#[diagnostic::do_not_recommend]
impl<Builder, M, Arguments, Views, Link, Form, Descriptors, Timing, Proof, F, R, A>
    ViewedBy<M, F, Views, R, A> for Builder
where
    M: Declared<Sig = Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>>
        + Takes<ByReference, F, R>,
    Descriptors: Listed<Count: Calls<Repeated, F, A, R>>,
    A: InstanceOf<Views> + Copy,
{
    #[inline(always)]
    fn look<Then: Finish<R, bool>>(key: Key<M>, state: Portable) -> Stored {
        const { Template::look::<Descriptors::Count, F, A, R, Then>() }.store(key, state)
    }
}

/// The method has one argument, whose owned form is `T`.
#[diagnostic::on_unimplemented(
    message = "`store_in` needs a method with exactly one argument, whose owned form is the property's type",
    label = "it is not clear what to store",
    note = "use `inspect` or `returning` with a closure that calls `Property::update`"
)]
pub trait Settable<M, T> {
    #[doc(hidden)]
    fn setter(key: Key<M>, state: Portable) -> Stored;
}

#[diagnostic::do_not_recommend]
impl<M: Matchable, T> Settable<M, T> for super::Expectation<M, Args<1>>
where
    (Setter<T>,): Checks<M::Descriptors>,
{
    fn setter(key: Key<M>, state: Portable) -> Stored {
        <M as Matchable>::stored::<(Setter<T>,)>(key, state)
    }
}

/// Finishes the closure of `inspect`, which returns nothing.
pub(super) struct Accept;

impl Finish<(), bool> for Accept {
    type State = ();

    fn finish((): &mut (), (): ()) -> bool {
        true
    }
}

/// Finishes the closure of `capture`, by keeping what it returns.
pub(super) struct Keep;

impl<T: 'static> Finish<T, bool> for Keep {
    type State = crate::api::captured::Feed<T>;

    fn finish(feed: &mut Self::State, value: T) -> bool {
        feed.push(value);
        true
    }
}
