//! What a step of an expectation answers with.

use crate::engine::Lock;
use crate::erased::{Code, Lendable, Portable, Question, Views};
use crate::info::LentDefault;
use crate::loans::{LoanCell, Refusal};
use std::any::Any;
use std::sync::Arc;

/// A closure or value that a builder was given, beside the code that knows its type.
pub struct Closure {
    pub state: Portable,
    pub code: Code,
    /// For `returning_async` on an `async fn`: turns the future's output into the call's result.
    pub output: Option<Code>,
    /// For `return_each`.
    pub iterator: Option<IteratorProbes>,
}

/// Functions that look at a closure's state, when that is an iterator.
#[derive(Clone, Copy)]
pub struct IteratorProbes {
    pub has_next: fn(&mut dyn Any) -> bool,
    /// Whether it is known to end.
    pub is_finite: fn(&mut dyn Any) -> bool,
}

impl Closure {
    pub fn new(state: Portable, code: Code) -> Self {
        Self { state, code, output: None, iterator: None }
    }

    /// Runs a matcher or an inspector.
    pub(in crate::engine) fn ask(
        &mut self,
        views: &Views<'_>,
        question: Question<'_>,
    ) -> Result<bool, Refusal> {
        let state = self.state.get_mut().ok_or(Refusal::WrongThread)?;
        Ok(self.code.ask(state, views, question))
    }
}

#[derive(Clone, Default)]
pub enum Answer {
    #[default]
    Missing,
    /// A closure or a value, for every call.
    Repeated(Arc<Lock<Closure>>),
    Once(Arc<Lock<Closure>>),
    /// An iterator.
    Each(Arc<Lock<Closure>>),
    /// Each call gets its own reference to the closure, and so waits for no other call.
    Concurrent(Arc<dyn Fn() -> Closure + Send + Sync>),
    Lend(Arc<Lender>),
    /// An `async fn` never finishes.
    Pending,
    Panic(Arc<str>),
    /// The wrapped object, or else the provided body.
    Real,
    /// The mock itself.
    Itself,
}

impl Answer {
    /// Whether it can be given without using anything up.
    pub(in crate::engine) fn is_repeatable(&self) -> bool {
        matches!(self, Self::Repeated(_) | Self::Concurrent(_) | Self::Lend(_))
    }
}

/// Answers with a reference into the mock.
pub struct Lender {
    pub source: LoanSource,
    /// Turns a `Borrow` of the value into the method's reply.
    pub code: Code,
}

pub enum LoanSource {
    /// The value is `Sync` and is lent only as `&T`, so its loans need no checks.
    Constant(Arc<Lendable>),
    Cell {
        cell: Arc<LoanCell>,
        is_exclusive: bool,
    },
    Default(LentDefault),
}

impl LoanSource {
    pub fn of(value: Portable, is_exclusive: bool) -> Self {
        match value.is_shareable() && !is_exclusive {
            true => Self::Constant(Lendable::new(value)),
            false => Self::Cell { cell: LoanCell::new(value), is_exclusive },
        }
    }
}
