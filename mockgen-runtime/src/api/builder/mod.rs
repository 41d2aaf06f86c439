//! The builders. Each checks its argument by a bound, stores it without its type, and makes one edit
//! to the expectation.
//!
//! They are all in this file, beside their type, because the compiler then names them in its
//! errors as a user would. It also quotes a bound that fails, so comments beside bounds are for users.

mod closures;
mod constants;
mod conversions;
mod edits;
mod futures;
mod places;
mod tiers;
mod values;
mod variables;
mod well_formed;

pub use closures::{
    Answerable, AnsweredBy, AnsweredLaterBy, Answers, BorrowsAs, Settable, ViewedBy,
};
pub use constants::{Constant, ConstantOf, ErrConstant, ErrOf, Given, OkConstant, OkOf, RuleFor};
pub use conversions::ByInto;
pub use futures::{Asynchronous, Deferrable};
pub use tiers::AnyOwner;
pub use values::Valued;
pub use variables::{Storable, Variable};

use super::entries::GivenArgs;
use super::predicates::{describer, Described, Matchable, PredicateFor};
use super::property::Setter;
use super::{Captured, Property};
use crate::engine::{Answer, Arrangement, MatcherKind, Sequence, TimesRange};
use crate::erased::{
    for_each_arity, keyed_wrapper, Args, Checks, Concurrent, Confined, Keyed, Method, Once, Open,
    Opened, Portable, Reach, Repeated, Sendable, Shareable,
};
use crate::types::{AsIs, LooseValue};
use closures::{Accept, Keep};
use constants::ReturnConst;
use futures::MovedFuture;
use std::fmt;
use std::future::Future;
use std::marker::PhantomData;
use well_formed::Returns;

/// The tier that a builder starts in; see `tiers`.
pub struct AnyThread;

keyed_wrapper! {
    /// One expectation, as `expect_<method>()` returns it. Its methods are the builders, which can be
    /// chained in any order.
    ///
    /// ```
    /// use mockgen::{args, automock};
    ///
    /// #[automock]
    /// trait Shop {
    ///     fn price(&self, item: &str) -> u32;
    /// }
    ///
    /// let mut shop = MockShop::new();
    /// shop.expect_price().when(args!("tea")).once().return_const(3u32);
    /// assert_eq!(shop.price("tea"), 3);
    /// ```
    ///
    /// | to | use |
    /// | --- | --- |
    /// | match calls | [`when`](Self::when), [`with`](Self::with), [`withf`](Self::withf) |
    /// | count and order them | [`times`](Self::times), [`once`](Self::once), [`never`](Self::never), [`in_sequence`](Self::in_sequence), [`then`](Self::then) |
    /// | answer with a value | [`return_const`](Self::return_const), [`return_ok`](Self::return_ok), [`return_err`](Self::return_err), [`return_each`](Self::return_each), [`return_var`](Self::return_var), [`return_default`](Self::return_default), [`return_from`](Self::return_from) |
    /// | answer with a closure | [`returning`](Self::returning), [`return_once`](Self::return_once), [`returning_async`](Self::returning_async), [`return_once_async`](Self::return_once_async), [`returning_concurrent`](Self::returning_concurrent) |
    /// | answer otherwise | [`call_real`](Self::call_real), [`panicking`](Self::panicking), [`return_pending`](Self::return_pending), [`return_self`](Self::return_self) |
    /// | watch the calls | [`inspect`](Self::inspect), [`capture`](Self::capture), [`store_in`](Self::store_in) |
    /// | change a set-up | [`overriding`](Self::overriding), [`replacing`](Self::replacing), [`named`](Self::named) |
    ///
    /// A count or an answer applies to the current step, which [`then`](Self::then) ends. A step has
    /// one answer, so a second replaces the first.
    ///
    /// Closures and values must be `Send + 'static`. The builders that end in `_st` do not ask for
    /// `Send`. What they hold serves only the thread that set it up, and is leaked if the mock is
    /// dropped on another. A closure that holds a share of its own mock keeps that mock's closures
    /// alive until `checkpoint()` or `reset()`.
    ///
    /// `M` is the method and `N` its number of arguments. To name the type, use the method's alias:
    /// `MockShop_methods::price::Expectation`. The traits in the builders' bounds are explained in
    /// [`bounds`](crate::doubles::bounds).
    pub struct Expectation<M, N, Tier = AnyThread>(Arrangement);
}

impl<M, N> Expectation<M, N> {
    pub(crate) fn new(keyed: Keyed<M, Arrangement>) -> Self {
        Self(keyed, PhantomData)
    }
}

/// # Matching
impl<M: Method, N> Expectation<M, N> {
    /// Matches the calls whose arguments fit the entries of `args!`: for each argument `_`, a
    /// value, a range, a pattern or a closure.
    ///
    /// ```
    /// # #[mockgen::automock] trait Shell { fn run(&self, program: &str, flags: &[&str], tries: u8); }
    /// # let mut shell = MockShell::new();
    /// shell.expect_run().when(mockgen::args!("tar", ["-x"], |tries| *tries < 3)).once();
    /// shell.run("tar", &["-x"], 1);
    /// ```
    #[track_caller]
    pub fn when<E, P>(&mut self, entries: E) -> &mut Self
    where
        Self: GivenArgs<M, E, P>,
        M: Matchable,
        P: 'static, // a closure that uses a local variable needs `move` before it
        P: Checks<M::Descriptors> + Described,
        P: Send, // for a value or closure that is not `Send`, use `withf_st`
    {
        self.matching(Self::predicates(entries))
    }

    /// Matches the calls for which `test`, given a reference to each argument, returns `true`. A
    /// `&T` or `&mut T` arrives as `&T`.
    ///
    /// ```
    /// # #[mockgen::automock] trait Disk { fn copy(&self, from: &str, to: &str); }
    /// # let mut disk = MockDisk::new();
    /// disk.expect_copy().withf(|from, to| from != to).once();
    /// disk.copy("a", "b");
    /// ```
    #[track_caller]
    pub fn withf<F, A>(&mut self, test: F) -> &mut Self
    where
        Self: ViewedBy<M, F, M::Views, bool, A>,
        F: Send + 'static, // for a closure that is not `Send`, use `withf_st`
    {
        let stored = Self::look::<AsIs>(self.0.key, Portable::sendable(Box::new((test, ()))));
        edits::matcher(&self.0.value, MatcherKind::Function, stored);
        self
    }

    /// As [`withf`](Self::withf), for a closure that is not `Send`. A call from another thread fails.
    ///
    /// ```
    /// # #[mockgen::automock] trait Log { fn write(&self, line: u8); }
    /// # let mut log = MockLog::new();
    /// let wanted = std::rc::Rc::new(7);
    /// log.expect_write().withf_st(move |line| *line == *wanted).once();
    /// log.write(7);
    /// ```
    #[track_caller]
    pub fn withf_st<F: 'static, A>(&mut self, test: F) -> &mut Self
    where
        Self: ViewedBy<M, F, M::Views, bool, A>,
    {
        let stored = Self::look::<AsIs>(self.0.key, Confined::boxed((test, ())));
        edits::matcher(&self.0.value, MatcherKind::SingleThreadedFunction, stored);
        self
    }

    #[track_caller]
    #[inline(always)]
    fn matching<P: Checks<M::Descriptors> + Described + Send>(&mut self, predicates: P) -> &mut Self
    where
        M: Matchable,
    {
        let stored = M::stored::<P>(self.0.key, Portable::sendable(Box::new(predicates)));
        edits::matcher(&self.0.value, MatcherKind::Predicates(const { describer::<P>() }), stored);
        self
    }
}

/// A descriptor: an argument's type, as a function of its lifetimes.
pub trait Descriptor: for<'a, 'b, 'c, 'd> Open<'a, 'b, 'c, 'd> {}

impl<D: for<'a, 'b, 'c, 'd> Open<'a, 'b, 'c, 'd>> Descriptor for D {}

// The commonest numbers of arguments are written out, so that their errors quote no macro.

#[doc(hidden)]
impl<M: Method<Descriptors = (A,)>, A: Descriptor> Expectation<M, Args<1>> {
    /// Matches the calls whose argument satisfies the predicate.
    #[track_caller]
    pub fn with<P>(&mut self, predicate: P) -> &mut Self
    where
        P: Send + 'static,
        P: for<'a, 'b, 'c, 'd> PredicateFor<Opened<'a, 'b, 'c, 'd, A>>, // or: `when(args!(..))`
        M: Matchable,
    {
        self.matching((predicate,))
    }
}

impl<M: Method<Descriptors = (A, B)>, A: Descriptor, B: Descriptor> Expectation<M, Args<2>> {
    /// Matches the calls whose arguments each satisfy their predicate, from
    /// [`predicate`](crate::predicate) or `matching!`. There is a `with` like this for every number
    /// of arguments.
    ///
    /// A predicate must be for exactly the argument's type, and accept every lifetime in it. Where
    /// that is in the way, use [`when`](Self::when).
    ///
    /// ```
    /// use mockgen::predicate::{always, lt};
    /// # #[mockgen::automock] trait Oven { fn bake(&self, degrees: u16, dish: &str); }
    /// # let mut oven = MockOven::new();
    ///
    /// oven.expect_bake().with(lt(250), always()).once();
    /// oven.bake(180, "pie");
    /// ```
    #[track_caller]
    pub fn with<P, Q>(&mut self, first: P, second: Q) -> &mut Self
    where
        P: Send + 'static,
        Q: Send + 'static,
        P: for<'a, 'b, 'c, 'd> PredicateFor<Opened<'a, 'b, 'c, 'd, A>>, // or: `when(args!(..))`
        Q: for<'a, 'b, 'c, 'd> PredicateFor<Opened<'a, 'b, 'c, 'd, B>>, // or: `when(args!(..))`
        M: Matchable,
    {
        self.matching((first, second))
    }
}

macro_rules! with {
    (1 $($rest:tt)*) => {};
    (2 $($rest:tt)*) => {};
    ($count:tt $sugar:ident $(($A:ident $P:ident $predicate:ident))*) => {
        #[doc(hidden)]
        impl<M: Method<Descriptors = ($($A,)*)>, $($A: Descriptor),*> Expectation<M, Args<$count>> {
            /// Matches the calls whose arguments each satisfy their predicate.
            #[track_caller]
            #[allow(clippy::too_many_arguments)]
            pub fn with<$($P: Send + 'static),*>(&mut self, $($predicate: $P),*) -> &mut Self
            where
                $($P: for<'a, 'b, 'c, 'd> PredicateFor<Opened<'a, 'b, 'c, 'd, $A>>,)*
                M: Matchable,
            {
                self.matching(($($predicate,)*))
            }
        }
    };
}
for_each_arity!(with);

/// # Counts and order
impl<M, N, Tier> Expectation<M, N, Tier> {
    /// Demands this many calls of the current step: a number, or any range.
    ///
    /// ```
    /// # #[mockgen::automock] trait Bell { fn ring(&self); }
    /// # let mut bell = MockBell::new();
    /// bell.expect_ring().times(1..=3);
    /// bell.ring();
    /// ```
    #[track_caller]
    pub fn times<R: Into<TimesRange>>(&mut self, count: R) -> &mut Self {
        edits::times(&self.0.value, count.into());
        self
    }

    /// Demands exactly one call.
    ///
    /// ```
    /// # #[mockgen::automock] trait Bell { fn ring(&self); }
    /// # let mut bell = MockBell::new();
    /// bell.expect_ring().once();
    /// bell.ring();
    /// ```
    #[track_caller]
    pub fn once(&mut self) -> &mut Self {
        edits::times(&self.0.value, TimesRange { min: 1, max: 1 });
        self
    }

    /// Allows no call. A later expectation that matches still answers, unless this one is
    /// [`overriding`](Self::overriding).
    ///
    /// ```should_panic
    /// # #[mockgen::automock] trait Bell { fn ring(&self); }
    /// # let mut bell = MockBell::new();
    /// bell.expect_ring().never();
    /// bell.ring(); // fails
    /// ```
    #[track_caller]
    pub fn never(&mut self) -> &mut Self {
        edits::check(&self.0.value, self.0.value.forbid());
        self
    }

    /// Makes this expectation, with all its steps, the next member of `sequence`.
    ///
    /// ```
    /// # #[mockgen::automock] trait Gate { fn open(&self); fn close(&self); }
    /// # let mut gate = MockGate::new();
    /// let mut sequence = mockgen::Sequence::new();
    /// gate.expect_open().once().in_sequence(&mut sequence);
    /// gate.expect_close().once().in_sequence(&mut sequence);
    /// gate.open();
    /// gate.close();
    /// ```
    #[track_caller]
    pub fn in_sequence(&mut self, sequence: &mut Sequence) -> &mut Self {
        edits::check(&self.0.value, self.0.value.join(sequence));
        self
    }

    /// Ends the current step and starts the next, which takes the same calls.
    ///
    /// Without `times`, the answer before `then()` is used for one call. The test does not fail if
    /// that call never comes. The last step answers all later calls, unless it has a count.
    ///
    /// ```
    /// # #[mockgen::automock] trait Link { fn is_up(&self) -> bool; }
    /// # let mut link = MockLink::new();
    /// link.expect_is_up().times(2).return_const(false).then().return_const(true);
    /// assert_eq!([link.is_up(), link.is_up(), link.is_up()], [false, false, true]);
    /// ```
    #[track_caller]
    pub fn then(&mut self) -> &mut Self {
        edits::check(&self.0.value, self.0.value.open_step());
        self
    }

    /// Tries this expectation before the earlier ones. When its count is used up, they apply again.
    ///
    /// ```
    /// # #[mockgen::automock] trait Link { fn is_up(&self) -> bool; }
    /// # let mut link = MockLink::new();
    /// link.expect_is_up().return_const(true);
    /// link.expect_is_up().overriding().once().return_const(false);
    /// assert_eq!([link.is_up(), link.is_up()], [false, true]);
    /// ```
    #[track_caller]
    pub fn overriding(&mut self) -> &mut Self {
        edits::check(&self.0.value, self.0.value.move_to_front());
        self
    }

    /// Removes this method's earlier expectations, without checking their counts.
    ///
    /// ```
    /// # #[mockgen::automock] trait Link { fn is_up(&self) -> bool; }
    /// # let mut link = MockLink::new();
    /// link.expect_is_up().once().return_const(true);
    /// link.expect_is_up().replacing().return_const(false);
    /// assert!(!link.is_up());
    /// ```
    #[track_caller]
    pub fn replacing(&mut self) -> &mut Self {
        edits::check(&self.0.value, self.0.value.remove_earlier());
        self
    }

    /// Gives the expectation a label that reports use.
    ///
    /// ```
    /// # #[mockgen::automock] trait Bell { fn ring(&self); }
    /// # let mut bell = MockBell::new();
    /// bell.expect_ring().once().named("at noon");
    /// assert!(bell.control().try_verify().unwrap_err().contains("at noon"));
    /// # bell.ring();
    /// ```
    #[track_caller]
    pub fn named(&mut self, label: impl fmt::Display) -> &mut Self {
        edits::check(&self.0.value, self.0.value.set_label(label.to_string().into()));
        self
    }
}

/// # Answers that are values
impl<M: Constant + Returns<Result = R>, N, R> Expectation<M, N> {
    /// Answers each call with a clone of `value`, converted with `Into`. An integer literal serves
    /// any integer type. If the method returns a future or a `Poll`, the value is ready at once.
    ///
    /// For a method that returns references into the mock, `value` is their owned form, and is
    /// lent as by [`return_var`](Self::return_var).
    ///
    /// ```
    /// # #[mockgen::automock] trait Shop { fn owner(&self) -> String; fn motto(&self) -> Option<&str>; }
    /// # let mut shop = MockShop::new();
    /// shop.expect_owner().return_const("Ann");
    /// shop.expect_motto().return_const(Some(String::from("fresh")));
    /// assert_eq!((shop.owner(), shop.motto()), ("Ann".into(), Some("fresh")));
    /// ```
    #[track_caller]
    pub fn return_const<V>(
        &mut self,
        value: Given<M, V, Shareable, impl RuleFor<R, M, V, Shareable>>,
    ) -> &mut Self {
        edits::answer(&self.0.value, ReturnConst::constant(self.0.key, value));
        self
    }
}

impl<M: Constant<Confined> + Returns<Result = R>, N, R> Expectation<M, N> {
    /// As [`return_const`](Self::return_const), for a value that is not `Send`. A call from another
    /// thread fails.
    ///
    /// ```
    /// # use std::rc::Rc;
    /// # #[mockgen::automock] trait Shop { fn stock(&self) -> Rc<u8>; }
    /// # let mut shop = MockShop::new();
    /// shop.expect_stock().return_const_st(Rc::new(3));
    /// assert_eq!(*shop.stock(), 3);
    /// ```
    #[track_caller]
    pub fn return_const_st<V>(
        &mut self,
        value: Given<M, V, Confined, impl RuleFor<R, M, V, Confined>>,
    ) -> &mut Self {
        edits::answer(&self.0.value, ReturnConst::constant(self.0.key, value));
        self
    }
}

impl<M: OkConstant + Returns<Result = R>, N, R> Expectation<M, N> {
    /// Answers each call with `Ok` of a clone of `value`, converted as by
    /// [`return_const`](Self::return_const), whatever the error type.
    ///
    /// ```
    /// # #[mockgen::automock] trait Disk { fn size(&self) -> std::io::Result<u64>; }
    /// # let mut disk = MockDisk::new();
    /// disk.expect_size().return_ok(512);
    /// assert_eq!(disk.size().unwrap(), 512);
    /// ```
    #[track_caller]
    pub fn return_ok<V, Rule>(&mut self, value: V) -> &mut Self
    where
        Self: OkOf<M, V, M::Value, Rule>,
    {
        edits::answer(&self.0.value, Self::ok_constant(self.0.key, value));
        self
    }
}

impl<M: ErrConstant + Returns<Result = R>, N, R> Expectation<M, N> {
    /// Answers each call with `Err`. `error` is a value that is `Clone`, or a closure without
    /// arguments that makes one for each call. Either is converted with `Into`.
    ///
    /// ```
    /// use std::io::{Error, ErrorKind};
    /// # #[mockgen::automock] trait Disk { fn size(&self) -> std::io::Result<u64>; }
    /// # let mut disk = MockDisk::new();
    ///
    /// disk.expect_size().return_err(ErrorKind::NotFound).then().return_err(|| Error::other("busy"));
    /// assert_eq!(disk.size().unwrap_err().kind(), ErrorKind::NotFound);
    /// assert_eq!(disk.size().unwrap_err().to_string(), "busy");
    /// ```
    #[track_caller]
    pub fn return_err<V, Rule>(&mut self, error: V) -> &mut Self
    where
        Self: ErrOf<M, V, M::Error, Rule>,
    {
        edits::answer(&self.0.value, Self::error(self.0.key, error));
        self
    }
}

impl<M: Variable + Returns<Result = R>, N, R> Expectation<M, N> {
    /// Keeps `value` in the mock and lends it to each call. Writes through a lent `&mut` are seen
    /// by later calls.
    ///
    /// The value is the owned form of the return type: `String` for `&str`, `Vec<T>` for `&[T]`,
    /// `Box<dyn Trait>` for `&dyn Trait`, `Option<T>` for `Option<&mut T>`. If it is not `Send`, a
    /// call from another thread fails.
    ///
    /// ```
    /// # #[mockgen::automock] trait Shop { fn till(&mut self) -> &mut u32; }
    /// # let mut shop = MockShop::new();
    /// shop.expect_till().return_var(10);
    /// *shop.till() += 5;
    /// assert_eq!(*shop.till(), 15);
    /// ```
    #[track_caller]
    pub fn return_var(&mut self, value: M::Owner) -> &mut Self {
        edits::answer(&self.0.value, M::answer(self.0.key, value));
        self
    }
}

impl<M: Valued + Returns<Result = R>, N, R> Expectation<M, N> {
    /// Answers as a loose mock would: `Default`, `Ok` of a default, or a mock of an `inject` trait.
    ///
    /// ```
    /// # #[mockgen::automock] trait Disk { fn list(&self) -> std::io::Result<Vec<String>>; }
    /// # let mut disk = MockDisk::new();
    /// disk.expect_list().return_default();
    /// assert!(disk.list().unwrap().is_empty());
    /// ```
    #[track_caller]
    pub fn return_default<Rule>(&mut self) -> &mut Self
    where
        M::Value: LooseValue<Rule>,
    {
        edits::answer(&self.0.value, M::default(self.0.key, &self.0.value.mock.siblings));
        self
    }

    /// Makes the current step a getter: it answers with a copy of `property`'s value at the call.
    ///
    /// ```
    /// # #[mockgen::automock] trait Page { fn title(&self) -> String; }
    /// # let mut page = MockPage::new();
    /// let title = mockgen::doubles::Property::new("draft");
    /// page.expect_title().return_from(&title);
    /// title.set("spring");
    /// assert_eq!(page.title(), "spring");
    /// ```
    #[track_caller]
    pub fn return_from<T>(&mut self, property: &Property<T>) -> &mut Self
    where
        T: Clone + Into<M::Value> + Send + 'static,
    {
        edits::answer(&self.0.value, values::getter::<M, Sendable, T>(self.0.key, property));
        self
    }
}

impl<M: Returns<Result = R>, N, R> Expectation<M, N> {
    /// Answers each call with the next of `values`, which is read as the calls come. The step
    /// ends when the values do.
    ///
    /// ```
    /// # #[mockgen::automock] trait Dice { fn roll(&self) -> u8; }
    /// # let mut dice = MockDice::new();
    /// dice.expect_roll().return_each([3, 5]).then().return_const(6);
    /// assert_eq!([dice.roll(), dice.roll(), dice.roll()], [3, 5, 6]);
    /// ```
    #[track_caller]
    pub fn return_each<I>(&mut self, values: I) -> &mut Self
    where
        M: Valued<Value: Send + 'static>,
        I: IntoIterator<Item = M::Value>,
        I::IntoIter: Send + 'static, // for values that are not `Send`, use `return_each_st`
    {
        edits::answer(
            &self.0.value,
            values::each::<M, Sendable, _>(self.0.key, values.into_iter()),
        );
        self
    }

    /// As [`return_each`](Self::return_each), for values that are not `Send`.
    ///
    /// ```
    /// # use std::rc::Rc;
    /// # #[mockgen::automock] trait Dice { fn roll(&self) -> Rc<u8>; }
    /// # let mut dice = MockDice::new();
    /// dice.expect_roll().return_each_st([Rc::new(3)]);
    /// assert_eq!(*dice.roll(), 3);
    /// ```
    #[track_caller]
    pub fn return_each_st<I>(&mut self, values: I) -> &mut Self
    where
        M: Valued<Confined, Value: 'static>,
        I: IntoIterator<Item = M::Value, IntoIter: 'static>,
    {
        edits::answer(
            &self.0.value,
            values::each::<M, Confined, _>(self.0.key, values.into_iter()),
        );
        self
    }
}

/// # Answers that are closures
impl<M: Answerable, N> Expectation<M, N> {
    /// Answers each call with the result of `answer`, which gets the arguments. Calls from several
    /// threads run it one at a time.
    ///
    /// ```
    /// # #[mockgen::automock] trait Shop { fn price(&self, item: &str, count: u32) -> u32; }
    /// # let mut shop = MockShop::new();
    /// shop.expect_price().returning(|_item, count| count * 3);
    /// assert_eq!(shop.price("tea", 2), 6);
    /// ```
    #[track_caller]
    pub fn returning<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A>,
        F: Send + 'static, // for a closure that is not `Send`, use `returning_st`
    {
        edits::repeated(
            &self.0.value,
            const { Self::CODE.checked() }
                .store(self.0.key, Portable::sendable(Box::new((answer, ())))),
        );
        self
    }

    /// Answers one call, with a closure that may give away what it has captured. The next call goes
    /// to the next step or expectation.
    ///
    /// ```
    /// # struct Key;
    /// # #[mockgen::automock] trait Safe { fn take(&self) -> Key; }
    /// # let mut safe = MockSafe::new();
    /// let key = Key;
    /// safe.expect_take().return_once(|| key);
    /// safe.take();
    /// ```
    #[track_caller]
    pub fn return_once<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A, Once>,
        F: Send + 'static, // for a closure that is not `Send`, use `return_once_st`
    {
        edits::once(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Sendable::boxed((Some(answer), ()))),
        );
        self
    }

    /// Answers with an `Fn + Sync` closure, which may run on many threads at once and may call
    /// the method that it answers.
    ///
    /// ```
    /// # #[mockgen::automock] trait Maths { fn sum_to(&self, n: u32) -> u32; }
    /// # let mut maths = MockMaths::new();
    /// let inner = maths.share();
    /// maths.expect_sum_to().returning_concurrent(move |n| if n == 0 { 0 } else { n + inner.sum_to(n - 1) });
    /// assert_eq!(maths.sum_to(3), 6);
    /// # maths.checkpoint();
    /// ```
    #[track_caller]
    pub fn returning_concurrent<F, A>(&mut self, answer: F) -> &mut Self
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A, Concurrent>,
        F: Send + Sync + 'static,
    {
        edits::concurrent(&self.0.value, const { Self::CODE.checked() }.stamp(self.0.key), answer);
        self
    }

    /// Answers an async method with the future that `answer` returns, on any executor.
    ///
    /// The future cannot borrow the arguments: copy what it needs before the `async move` block.
    ///
    /// ```
    /// # #[mockgen::automock] trait Remote { async fn length(&self, text: &str) -> usize; }
    /// # let mut remote = MockRemote::new();
    /// remote.expect_length().returning_async(|text| {
    ///     let text = text.to_owned();
    ///     async move { text.len() }
    /// });
    /// assert_eq!(futures::executor::block_on(remote.length("abc")), 3);
    /// ```
    #[track_caller]
    pub fn returning_async<F, A, Fut>(&mut self, answer: F) -> &mut Self
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A>,
        M: Asynchronous<<M as Answerable>::Answer, Output = Fut::Output>
            + Deferrable<Fut::Output, Sendable>,
        F: Send + 'static, // for a closure that is not `Send`, use `returning_async_st`
        Fut: Future + Send + 'static, // for a future that is not `Send`, use `returning_async_st`
    {
        let closure =
            M::closure::<F, A, Fut, Repeated, Sendable>(self.0.key, Sendable::boxed((answer, ())));
        edits::deferred(&self.0.value, closure);
        self
    }

    /// As [`returning_async`](Self::returning_async), for one call only. So the future may take
    /// what the closure has captured.
    ///
    /// ```
    /// # #[mockgen::automock] trait Remote { async fn level(&self) -> u8; }
    /// # let mut remote = MockRemote::new();
    /// let (release, held) = futures::channel::oneshot::channel();
    /// remote.expect_level().return_once_async(|| async { held.await.unwrap() });
    /// release.send(4).unwrap();
    /// assert_eq!(futures::executor::block_on(remote.level()), 4);
    /// ```
    #[track_caller]
    pub fn return_once_async<F, A, Fut>(&mut self, answer: F) -> &mut Self
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A, Once>,
        M: Asynchronous<<M as Answerable>::Answer, Output = Fut::Output>
            + Deferrable<Fut::Output, Sendable>,
        F: Send + 'static, // for a closure that is not `Send`, use `return_once_async_st`
        Fut: Future + Send + 'static, // for a future that is not `Send`, use `return_once_async_st`
    {
        let state = Sendable::boxed((Some(answer), ()));
        edits::deferred_once(
            &self.0.value,
            M::closure::<F, A, Fut, Once, Sendable>(self.0.key, state),
        );
        self
    }
}

impl<M: Answerable<Confined>, N> Expectation<M, N> {
    /// As [`returning`](Self::returning), for a closure that is not `Send`. A call from another
    /// thread fails.
    ///
    /// ```
    /// # #[mockgen::automock] trait Dice { fn roll(&self) -> u8; }
    /// # let mut dice = MockDice::new();
    /// let face = std::rc::Rc::new(4);
    /// dice.expect_roll().returning_st(move || *face);
    /// assert_eq!(dice.roll(), 4);
    /// ```
    #[track_caller]
    pub fn returning_st<F: 'static, A>(&mut self, answer: F) -> &mut Self
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A, Repeated, Confined>,
    {
        edits::repeated(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Confined::boxed((answer, ()))),
        );
        self
    }

    /// As [`return_once`](Self::return_once), for a closure that is not `Send`.
    ///
    /// ```
    /// # use std::rc::Rc;
    /// # #[mockgen::automock] trait Safe { fn take(&self) -> Rc<u8>; }
    /// # let mut safe = MockSafe::new();
    /// let key = Rc::new(4);
    /// safe.expect_take().return_once_st(|| key);
    /// assert_eq!(*safe.take(), 4);
    /// ```
    #[track_caller]
    pub fn return_once_st<F: 'static, A>(&mut self, answer: F) -> &mut Self
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, M::Answer, A, Once, Confined>,
    {
        edits::once(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Confined::boxed((Some(answer), ()))),
        );
        self
    }

    /// As [`returning_async`](Self::returning_async), for a closure or future that is not `Send`.
    ///
    /// ```
    /// # #[mockgen::automock] trait Remote { async fn level(&self) -> u8; }
    /// # let mut remote = MockRemote::new();
    /// remote.expect_level().returning_async_st(|| {
    ///     let level = std::rc::Rc::new(4);
    ///     async move { *level }
    /// });
    /// assert_eq!(futures::executor::block_on(remote.level()), 4);
    /// ```
    #[track_caller]
    pub fn returning_async_st<F: 'static, A, Fut>(&mut self, answer: F) -> &mut Self
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A>,
        M: Asynchronous<<M as Answerable<Confined>>::Answer, Output = Fut::Output>
            + Deferrable<Fut::Output, Confined>,
        Fut: Future + 'static,
    {
        let state = Confined::boxed((answer, MovedFuture::of(&self.0.value)));
        edits::deferred(
            &self.0.value,
            M::closure::<F, A, Fut, Repeated, Confined>(self.0.key, state),
        );
        self
    }

    /// As [`return_once_async`](Self::return_once_async), for a closure or future that is not `Send`.
    ///
    /// ```
    /// # #[mockgen::automock] trait Remote { async fn level(&self) -> u8; }
    /// # let mut remote = MockRemote::new();
    /// let level = std::rc::Rc::new(4);
    /// remote.expect_level().return_once_async_st(|| async move { *level });
    /// assert_eq!(futures::executor::block_on(remote.level()), 4);
    /// ```
    #[track_caller]
    pub fn return_once_async_st<F: 'static, A, Fut>(&mut self, answer: F) -> &mut Self
    where
        M: AnsweredLaterBy<F, <M as Method>::Arguments, Fut, A, Once>,
        M: Asynchronous<<M as Answerable<Confined>>::Answer, Output = Fut::Output>
            + Deferrable<Fut::Output, Confined>,
        Fut: Future + 'static,
    {
        let state = Confined::boxed((Some(answer), MovedFuture::of(&self.0.value)));
        edits::deferred_once(
            &self.0.value,
            M::closure::<F, A, Fut, Once, Confined>(self.0.key, state),
        );
        self
    }

    /// Answers an async method with a future that never finishes. A method that returns a `Poll`
    /// gets `Pending`, and its task is not woken.
    ///
    /// ```
    /// # use futures::FutureExt;
    /// # #[mockgen::automock] trait Remote { async fn level(&self) -> u8; }
    /// # let mut remote = MockRemote::new();
    /// remote.expect_level().return_pending();
    /// assert_eq!(remote.level().now_or_never(), None);
    /// ```
    #[track_caller]
    pub fn return_pending(&mut self) -> &mut Self
    where
        M: Asynchronous<<M as Answerable<Confined>>::Answer>,
    {
        edits::answer(&self.0.value, M::pending(self.0.key));
        self
    }
}

/// # Other answers
impl<M, N, Tier> Expectation<M, N, Tier> {
    /// Answers by panicking with `message`. The mock does not count that as a wrong call.
    ///
    /// ```
    /// # #[mockgen::automock] trait Disk { fn flush(&self); }
    /// # let mut disk = MockDisk::new();
    /// disk.expect_flush().panicking("disk gone");
    /// assert!(std::panic::catch_unwind(|| disk.flush()).is_err());
    /// ```
    #[track_caller]
    pub fn panicking(&mut self, message: impl Into<String>) -> &mut Self {
        edits::answer(&self.0.value, Ok(Answer::Panic(message.into().into())));
        self
    }

    /// Answers by running real code: a spy's real object, the trait's body for the method, or the
    /// body of a `#[mockable]` function.
    ///
    /// ```
    /// # #[mockgen::automock] trait Dice { fn sides(&self) -> u8 { 6 } }
    /// # let mut dice = MockDice::new();
    /// dice.expect_sides().once().call_real();
    /// assert_eq!(dice.sides(), 6);
    /// ```
    #[track_caller]
    pub fn call_real(&mut self) -> &mut Self {
        edits::answer(&self.0.value, Ok(Answer::Real));
        self
    }

    /// Answers with the mock itself, where a method returns its receiver: `&mut self` to
    /// `&mut Self`, `&self` to `&Self`, or `self` to `Self`. Such a method does this by default.
    ///
    /// ```
    /// # #[mockgen::automock] trait Request { fn header(&mut self, name: &str) -> &mut Self; }
    /// # let mut request = MockRequest::new();
    /// request.expect_header().times(2).return_self();
    /// request.header("a").header("b");
    /// ```
    #[track_caller]
    pub fn return_self(&mut self) -> &mut Self {
        edits::answer(&self.0.value, Ok(Answer::Itself));
        self
    }
}

/// # Watching the calls
impl<M: Method, N> Expectation<M, N> {
    /// Calls `callback` with a reference to each argument, before the answer runs. It applies to
    /// every step, and an expectation may have several.
    ///
    /// ```
    /// # #[mockgen::automock] trait Log { fn write(&self, line: &str); }
    /// # let mut log = MockLog::new();
    /// log.expect_write().inspect(|line| assert!(!line.is_empty()));
    /// log.write("saved");
    /// ```
    #[track_caller]
    pub fn inspect<F, A>(&mut self, callback: F) -> &mut Self
    where
        Self: ViewedBy<M, F, M::Views, (), A>,
        F: Send + 'static, // for a closure that is not `Send`, use `inspect_st`
    {
        edits::inspector(
            &self.0.value,
            Self::look::<Accept>(self.0.key, Sendable::boxed((callback, ()))),
        );
        self
    }

    /// As [`inspect`](Self::inspect), for a closure that is not `Send`.
    ///
    /// ```
    /// # use std::{cell::Cell, rc::Rc};
    /// # #[mockgen::automock] trait Log { fn write(&self, line: &str); }
    /// # let mut log = MockLog::new();
    /// let bytes = Rc::new(Cell::new(0));
    /// let counter = Rc::clone(&bytes);
    /// log.expect_write().inspect_st(move |line| counter.set(line.len()));
    /// log.write("saved");
    /// assert_eq!(bytes.get(), 5);
    /// ```
    #[track_caller]
    pub fn inspect_st<F: 'static, A>(&mut self, callback: F) -> &mut Self
    where
        Self: ViewedBy<M, F, M::Views, (), A>,
    {
        edits::inspector(
            &self.0.value,
            Self::look::<Accept>(self.0.key, Confined::boxed((callback, ()))),
        );
        self
    }

    /// Keeps what `take` returns for each call. It gets a reference to each argument. This must be
    /// the last builder of the chain.
    ///
    /// ```
    /// # #[mockgen::automock] trait Log { fn write(&self, line: &str); }
    /// # let mut log = MockLog::new();
    /// let lines = log.expect_write().capture(|line| line.to_owned());
    /// log.write("saved");
    /// assert_eq!(lines.to_vec(), ["saved"]);
    /// ```
    #[track_caller]
    pub fn capture<F, A, T>(&mut self, take: F) -> Captured<T>
    where
        Self: ViewedBy<M, F, M::Views, T, A>,
        F: Send + 'static,
        T: Send + 'static,
    {
        let (captured, feed) = Captured::new(edits::title(&self.0.value), &self.0.value.mock);
        let state = Sendable::boxed((take, feed));
        edits::capture(&self.0.value, Self::look::<Keep>(self.0.key, state));
        captured
    }

    /// Makes the current step a setter: a copy of the method's one argument goes into `property`.
    ///
    /// ```
    /// # #[mockgen::automock] trait Page { fn set_title(&mut self, title: &str); }
    /// # let mut page = MockPage::new();
    /// let title = mockgen::doubles::Property::new(String::new());
    /// page.expect_set_title().store_in(&title);
    /// page.set_title("spring");
    /// assert_eq!(title.get(), "spring");
    /// ```
    #[track_caller]
    pub fn store_in<T: Send + 'static>(&mut self, property: &Property<T>) -> &mut Self
    where
        Self: Settable<M, T>,
    {
        edits::setter(
            &self.0.value,
            Self::setter(self.0.key, Sendable::boxed((Setter(property.clone()),))),
        );
        self
    }
}

/// The last tier (see `tiers.rs`), so a mistake gets its error from these bounds. Here the test
/// chooses what the result is lent from: a `Box`, a `'static` reference, or any type that borrows as it.
impl<M: Method, N> Expectation<M, N, AnyOwner> {
    #[doc(hidden)]
    #[track_caller]
    pub fn returning<F: Send + 'static, A, Owner>(&mut self, answer: F) -> &mut Expectation<M, N>
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, Owner, A>,
    {
        edits::repeated(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Sendable::boxed((answer, ()))),
        );
        self.first_tier()
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn returning_st<F: 'static, A, Owner>(&mut self, answer: F) -> &mut Expectation<M, N>
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, Owner, A, Repeated, Confined>,
    {
        edits::repeated(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Confined::boxed((answer, ()))),
        );
        self.first_tier()
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn return_once<F: Send + 'static, A, Owner>(&mut self, answer: F) -> &mut Expectation<M, N>
    where
        M: BorrowsAs<F>,
        Self: AnsweredBy<M, F, M::Arguments, Owner, A, Once>,
    {
        edits::once(
            &self.0.value,
            const { Self::CODE.checked() }.store(self.0.key, Sendable::boxed((Some(answer), ()))),
        );
        self.first_tier()
    }
}

impl<M: Method + Returns<Result = R>, N, R> Expectation<M, N, AnyOwner> {
    #[doc(hidden)]
    #[track_caller]
    pub fn return_var<V>(&mut self, value: V) -> &mut Expectation<M, N>
    where
        Self: Storable<M, V>,
        V: Send + Sync + 'static, // for another value, use `return_const_st`
    {
        self.answered(Self::lent(self.0.key, Portable::shareable(Box::new(value))))
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn return_const<V>(&mut self, value: V) -> &mut Expectation<M, N>
    where
        Self: Storable<M, V>,
        V: Send + Sync + 'static, // for another value, use `return_const_st`
    {
        self.return_var(value)
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn return_const_st<V: 'static>(&mut self, value: V) -> &mut Expectation<M, N>
    where
        Self: Storable<M, V>,
    {
        self.answered(Self::lent(self.0.key, Confined::boxed(value)))
    }

    /// Reached only when no tier has an `Ok`, so that the error says so.
    #[doc(hidden)]
    #[track_caller]
    pub fn return_ok<V>(&mut self, _: V) -> &mut Expectation<M, N>
    where
        M: OkConstant<Confined>,
    {
        unreachable!("an earlier tier has this bound")
    }

    /// As for `return_ok`.
    #[doc(hidden)]
    #[track_caller]
    pub fn return_err<V>(&mut self, _: V) -> &mut Expectation<M, N>
    where
        M: ErrConstant,
    {
        unreachable!("the first tier has this bound")
    }
}

impl<M, N, Tier> fmt::Debug for Expectation<M, N, Tier> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Expectation").field(&edits::title(&self.0.value)).finish()
    }
}
