//! One call's arguments on their way in, and its result on its way out.

use super::Loans;
use crate::engine::Ticket;
use crate::typed::{LooseValue, Replies, Shape};
use std::any::type_name;
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};

pub(crate) struct Frame<'a> {
    /// An `Option` of the tuple of arguments.
    pub(super) args: *mut (),
    /// An empty `Option` of the return type.
    pub(super) output: *mut (),
    pub loans: &'a Loans,
    pub(super) awaited: Option<Box<dyn Awaited>>,
}

// These two are macros because a generic function is compiled again for each of the user's types,
// even if it is inlined.

/// Unsafe. The type must be the tuple of the call's arguments, up to lifetimes.
macro_rules! take {
    ($frame:expr, $A:ty) => {
        match (*($frame.args as *mut Option<$A>)).take() {
            Some(args) => args,
            None => $crate::erased::frame::answered_wrongly(),
        }
    };
}

/// Unsafe. The value must be of the call's return type, and valid for the call's lifetimes.
macro_rules! put {
    ($frame:expr, $output:expr) => {{
        let output = Some($output);
        *($frame.output as *mut _) = output;
    }};
}
pub(super) use {put, take};

pub(super) fn answered_wrongly() -> ! {
    unreachable!("an answer takes the arguments at most once and gives one result")
}

/// The first step of an `async fn`'s answer.
pub enum Polled<'a, R> {
    Ready(R),
    Pending(Awaiting<'a, R>),
}

impl<'a> Ticket<'a> {
    /// Runs the chosen answer. `A` and `R` must be those of the method that was selected.
    #[track_caller]
    pub fn answer<A, R>(mut self, args: A) -> R {
        let (mut args, mut output) = (Some(args), None::<R>);
        self.exchange(&raw mut args as *mut (), &raw mut output as *mut ());
        match output {
            Some(output) => output,
            None => answered_wrongly(),
        }
    }

    #[track_caller]
    pub fn answer_async<A, R>(mut self, args: A) -> Polled<'a, R> {
        let (mut args, mut output) = (Some(args), None::<R>);
        let loans = self.loans;
        match (self.exchange(&raw mut args as *mut (), &raw mut output as *mut ()), output) {
            (_, Some(output)) => Polled::Ready(output),
            (Some(future), None) => Polled::Pending(Awaiting { future, loans, of: PhantomData }),
            (None, None) => answered_wrongly(),
        }
    }

    #[track_caller]
    fn exchange(&mut self, args: *mut (), output: *mut ()) -> Option<Box<dyn Awaited>> {
        let mut frame = Frame { args, output, loans: self.loans, awaited: None };
        self.run(&mut frame);
        frame.awaited
    }
}

pub(super) trait Awaited: Send {
    fn poll(&mut self, cx: &mut Context<'_>, frame: &mut Frame<'_>);
}

/// A future of a reply, and the function that makes the method's output of it.
pub(super) struct AwaitedReply<Reply> {
    future: Pin<Box<dyn Future<Output = Reply> + Send>>,
    deliver: unsafe fn(Reply, &mut Frame<'_>),
}

impl<Reply> AwaitedReply<Reply> {
    /// # Safety
    /// `Out` is the output of the `async fn` that will await this.
    pub unsafe fn new<Form: Replies<Out, Reply = Reply>, Out>(
        future: Pin<Box<dyn Future<Output = Reply> + Send>>,
    ) -> Self {
        Self { future, deliver: super::answer::deliver::<Form, Out> }
    }
}

impl<Reply> Awaited for AwaitedReply<Reply> {
    fn poll(&mut self, cx: &mut Context<'_>, frame: &mut Frame<'_>) {
        if let Poll::Ready(reply) = self.future.as_mut().poll(cx) {
            // SAFETY: the contract of `new`.
            unsafe { (self.deliver)(reply, frame) }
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
        let mut output = None::<R>;
        let mut frame = Frame {
            // `Awaited::poll` only ever puts.
            args: std::ptr::null_mut(),
            output: (&raw mut output).cast(),
            loans: self.loans,
            awaited: None,
        };
        self.future.poll(cx, &mut frame);
        output.map_or(Poll::Pending, Poll::Ready)
    }
}

/// Makes the default of a call's return type, or names the type that has none.
#[derive(Clone, Copy)]
pub struct Maker {
    make: Option<unsafe fn(&mut Frame<'_>)>,
    /// `()` needs no answer.
    pub(crate) is_unit: bool,
    pub(crate) type_name: fn() -> &'static str,
}

impl Maker {
    pub const UNIT: Self = Self { is_unit: true, ..Self::of::<(), _>() };

    pub const fn of<T: LooseValue<Rule>, Rule>() -> Self {
        Self { make: Some(make_default::<T, Rule>), is_unit: false, type_name: type_name::<T> }
    }

    pub(crate) fn lending<S: Shape<Out, Owned: LooseValue<Rule>>, Out, Rule>() -> Self {
        unsafe fn make<S: Shape<Out, Owned: LooseValue<Rule>>, Out, Rule>(frame: &mut Frame<'_>) {
            let output = frame.loans.lend_fresh::<S, Out>(LooseValue::make());
            // SAFETY: see `Make::run`.
            unsafe { put!(frame, output) }
        }
        Self { make: Some(make::<S, Out, Rule>), is_unit: false, type_name: type_name::<Out> }
    }

    pub const fn lacking<T>() -> Self {
        Self { make: None, is_unit: false, type_name: type_name::<T> }
    }

    pub(crate) fn make(self) -> Option<Make> {
        self.make.map(Make)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Make(unsafe fn(&mut Frame<'_>));

impl Make {
    pub fn run(self, frame: &mut Frame<'_>) {
        // SAFETY: generated code builds the maker from the return type of the call that it
        // then answers (same method), at `'static` or tied to the call's (any lifetime).
        unsafe { (self.0)(frame) }
    }
}

unsafe fn make_default<T: LooseValue<Rule>, Rule>(frame: &mut Frame<'_>) {
    // SAFETY: see `Make::run`.
    unsafe { put!(frame, T::make()) }
}
