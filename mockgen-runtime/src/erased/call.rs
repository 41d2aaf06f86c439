//! Giving an answer its types back, to run it.

use super::{Loans, Refusal};
use crate::engine::{Ticket, Work};
use crate::typed::{ByDefault, Invariance, LooseValue, Replies, Shape};
use std::any::type_name;
use std::future::Future;
use std::marker::PhantomData;
use std::mem::transmute;
use std::pin::Pin;
use std::task::{Context, Poll};

/// The address of a function, and which signature it has. `A` is the tuple of the method's
/// arguments, `R` its return type, and `state` any thin pointer or reference: those are passed alike.
#[derive(Clone, Copy)]
pub(super) enum Run {
    /// `fn(state, A, &Loans) -> R`
    Closure(*const ()),
    /// `fn(state, &Loans) -> R`
    Value(*const ()),
    /// `fn() -> R`
    Default(*const ()),
    /// `fn(state, A, &Loans) -> Box<dyn Awaited>`, which gives an `R`.
    AwaitedClosure(*const ()),
    /// The result gives an `R`.
    Awaited(fn() -> Box<dyn Awaited>),
}

// SAFETY: these are function pointers.
unsafe impl Send for Run {}
// SAFETY: as above.
unsafe impl Sync for Run {}

/// A function, and the state that it was made for.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub run: Run,
    pub state: *mut (),
}

/// A target that the engine may hand to any thread: it has no state, or a `Sync` one that it only
/// reads and that the call's loans keep alive.
#[derive(Clone, Copy)]
pub(crate) struct Ready(pub(super) Target);

// SAFETY: as above. A `Lender` gives its own out only once that holds.
unsafe impl Send for Ready {}
// SAFETY: likewise.
unsafe impl Sync for Ready {}

impl Ready {
    const fn stateless(run: Run) -> Self {
        Self(Target { run, state: std::ptr::null_mut() })
    }
}

/// The lifetime of a call, which subtyping cannot change.
pub struct Call<'a>(Invariance<&'a ()>);

/// The first step of an `async fn`'s answer.
pub enum Polled<'a, R> {
    Ready(R),
    Pending(Awaiting<'a, R>),
}

/// Unsafe. Runs a target that is not awaited. `$A` and `$R` must be the method's.
macro_rules! run {
    ($target:ident, $args:ident: $A:ty, $loans:expr => $R:ty) => {
        match $target.run {
            Run::Closure(run) => transmute::<*const (), fn(*mut (), $A, &Loans) -> $R>(run)(
                $target.state,
                $args,
                $loans,
            ),
            Run::Value(run) => {
                transmute::<*const (), fn(*mut (), &Loans) -> $R>(run)($target.state, $loans)
            }
            Run::Default(run) => transmute::<*const (), fn() -> $R>(run)(),
            Run::AwaitedClosure(_) | Run::Awaited(_) => not_answered_here(),
        }
    };
}

impl<'a> Ticket<'a> {
    /// Runs the chosen answer. `A` and `R` must be those of the method that was selected.
    #[track_caller]
    pub fn answer<A, R>(mut self, args: A) -> R {
        let target = self.target();
        // SAFETY: by *same method* and *any lifetime* the function has the signature that `Run`
        // states. The ticket keeps its state alive, and unique where it is borrowed uniquely.
        unsafe { run!(target, args: A, self.loans => R) }
    }

    /// As `answer`, where the return type may hide a lifetime. The last argument has the type
    /// `fn(Call<'_>) -> ReturnType`, which shows that a `'static` result may stand in for `R`.
    #[track_caller]
    pub fn shortened<A, R>(mut self, args: A, _: Option<fn(Call<'static>) -> R>) -> R {
        let target = self.target();
        // SAFETY: as in `answer`. `Call` is invariant, so the last argument coerces only if the
        // return type at `'static`, which is what the answer gives, is a subtype of `R`.
        unsafe { run!(target, args: A, self.loans => R) }
    }

    #[track_caller]
    pub fn answer_async<A, R>(mut self, args: A) -> Polled<'a, R> {
        type Later<A> = fn(*mut (), A, &Loans) -> Box<dyn Awaited>;
        let (target, loans) = (self.target(), self.loans);
        // SAFETY: as in `answer`.
        let future = unsafe {
            match target.run {
                Run::AwaitedClosure(run) => {
                    transmute::<*const (), Later<A>>(run)(target.state, args, loans)
                }
                Run::Awaited(run) => run(),
                _ => return Polled::Ready(run!(target, args: A, loans => R)),
            }
        };
        Polled::Pending(Awaiting { future, loans, of: PhantomData })
    }

    /// Good on this thread, until the ticket is dropped.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline)]
    fn target(&mut self) -> Target {
        // The routine kinds come first, without the jump table of a `match`.
        if let Work::Answer(answer) = &mut self.work {
            let answer = answer.value();
            if answer.state.is_at_hand() {
                return Target { run: answer.code.run, state: answer.state.address };
            }
        } else if let Work::Ready(ready) = &self.work {
            return ready.0;
        }
        self.rare_target()
    }

    #[track_caller]
    #[cold]
    fn rare_target(&self) -> Target {
        let refusal = match &self.work {
            Work::Answer(_) => Refusal::WrongThread,
            Work::Lend(lender) => match lender.target(self.loans) {
                Ok(target) => return target,
                Err(refusal) => refusal,
            },
            Work::Concurrent(answer) => return answer.target(),
            Work::Ready(ready) => return ready.0,
            // The test asked for this panic, so it is not remembered as a failure.
            Work::Panic(message) => std::panic::panic_any(String::clone(message)),
            Work::Body | Work::Wrapped | Work::Itself => not_answered_here(),
        };
        self.refuse(refusal)
    }
}

fn not_answered_here() -> ! {
    unreachable!("generated code does this kind of work by itself")
}

pub(super) trait Awaited: Send {
    /// # Safety
    /// `output` is an `Option` of the `Out` that this was made for.
    unsafe fn poll(&mut self, cx: &mut Context<'_>, output: *mut (), loans: &Loans);
}

/// A future of a reply, and the function that makes the method's output of it.
pub(super) struct AwaitedReply<Reply> {
    future: Pin<Box<dyn Future<Output = Reply> + Send>>,
    deliver: unsafe fn(Reply, *mut (), &Loans),
}

impl<Reply> AwaitedReply<Reply> {
    pub fn new<Form: Replies<Out, Reply = Reply>, Out>(
        future: Pin<Box<dyn Future<Output = Reply> + Send>>,
    ) -> Self {
        unsafe fn deliver<Form: Replies<Out>, Out>(reply: Form::Reply, to: *mut (), loans: &Loans) {
            // SAFETY: the contract of `Awaited::poll`.
            unsafe { *(to as *mut Option<Out>) = Some(Form::reply(reply, loans)) }
        }
        Self { future, deliver: deliver::<Form, Out> }
    }
}

impl<Reply> Awaited for AwaitedReply<Reply> {
    unsafe fn poll(&mut self, cx: &mut Context<'_>, output: *mut (), loans: &Loans) {
        if let Poll::Ready(reply) = self.future.as_mut().poll(cx) {
            // SAFETY: passed on to the caller.
            unsafe { (self.deliver)(reply, output, loans) }
        }
    }
}

pub struct Awaiting<'a, R> {
    future: Box<dyn Awaited>,
    loans: &'a Loans,
    of: PhantomData<fn() -> R>,
}

impl<R> Future for Awaiting<'_, R> {
    type Output = R;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<R> {
        let (mut output, loans) = (None::<R>, self.loans);
        // SAFETY: `answer_async` got the future from an answer of the method that returns `R`.
        unsafe { self.future.poll(cx, &raw mut output as *mut (), loans) };
        match output {
            Some(output) => Poll::Ready(output),
            None => Poll::Pending,
        }
    }
}

/// Makes the default of a call's return type, or names the type that has none.
///
/// Generated code builds it from the return type of the call that it then answers (*same method*),
/// at `'static` or tied to the call's (*any lifetime*).
pub struct Maker {
    pub(crate) make: Option<Ready>,
    /// `()` needs no answer.
    pub(crate) is_unit: bool,
    pub(crate) type_name: fn() -> &'static str,
}

pub const UNIT: &Maker = &Maker { is_unit: true, ..Maker::of::<(), _>() };

pub fn default_of<T: Default>() -> &'static Maker {
    const { &Maker::of::<T, ByDefault>() }
}

impl Maker {
    pub(crate) const fn of<T: LooseValue<Rule>, Rule>() -> Self {
        let make = Some(Ready::stateless(Run::Default(T::MAKE as *const ())));
        Self { make, is_unit: false, type_name: type_name::<T> }
    }

    pub(crate) const fn lending<S: Shape<Out, Owned: LooseValue<Rule>>, Out, Rule>() -> Self {
        fn lend<S: Shape<Out, Owned: LooseValue<Rule>>, Out, Rule>(
            _: *mut (),
            loans: &Loans,
        ) -> Out {
            loans.lend_fresh::<S, Out>((<S::Owned>::MAKE)())
        }
        let make = Some(Ready::stateless(Run::Value(lend::<S, Out, Rule> as *const ())));
        Self { make, is_unit: false, type_name: type_name::<Out> }
    }

    pub(crate) const fn lacking<T>() -> Self {
        Self { make: None, is_unit: false, type_name: type_name::<T> }
    }
}
