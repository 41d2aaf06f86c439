//! Why a predicate rejects one argument.

use super::argument::is_whole;
use super::{clip, Argument};
use crate::info::Param;
use std::cell::OnceCell;

/// How `predicate::eq` starts its description.
const EQUALS: &str = "var == ";
/// How much of a predicate's description is read, so that a difference far into a value is found.
pub const DESCRIPTION_BUDGET: usize = 32 << 20;
/// How much of an argument is read, beyond the length of the value that it should have been.
const START_BUDGET: usize = 64 << 10;
/// How much of a value and a predicate is compared, to decide which expectation or call is the
/// nearest.
pub const LIKENESS_BUDGET: usize = 600;

#[derive(Clone)]
pub struct Rejection {
    pub param: Param,
    pub mismatch: Mismatch,
}

#[derive(Clone)]
pub enum Mismatch {
    /// Two values, pretty-printed.
    Unequal { expected: String, actual: String },
    /// The predicate, the pretty-printed value, and what the predicate says of the two.
    Unsatisfied { wanted: String, actual: String, explanation: String },
}

/// An argument whose start is formatted only once, however many predicates it is compared with.
pub struct Printed<'a> {
    argument: Argument<'a>,
    start: OnceCell<String>,
}

impl<'a> Printed<'a> {
    pub fn new(argument: Argument<'a>) -> Self {
        Self { argument, start: OnceCell::new() }
    }

    fn start(&self) -> &str {
        self.start.get_or_init(|| self.argument.pretty(START_BUDGET))
    }

    /// How much the argument's text differs from the value in an `eq` predicate. The lowest marks
    /// the nearest expectation.
    pub fn unlikeness(&self, description: &str) -> usize {
        let start = |text: &str| text.bytes().take(LIKENESS_BUDGET).collect::<Vec<_>>();
        let (expected, actual) =
            (start(description.strip_prefix(EQUALS).unwrap_or_default()), start(self.start()));
        let is_same = |(left, right): &(&u8, &u8)| left == right;
        let prefix = expected.iter().zip(&actual).take_while(is_same).count();
        let suffix = expected.iter().rev().zip(actual.iter().rev()).take_while(is_same).count();
        expected.len().max(actual.len()).saturating_sub(prefix + suffix)
    }

    /// `explain` asks the predicate for its reasons. Most predicates then format the whole
    /// argument, which might never end. So it runs only if the argument has been formatted
    /// completely before.
    pub fn mismatch(&self, description: &str, explain: impl FnOnce() -> String) -> Mismatch {
        let is_printable = matches!(self.argument, Argument::Shown(_) | Argument::Legible(..));
        if let (Some(expected), true) = (description.strip_prefix(EQUALS), is_printable) {
            let actual = match is_whole(self.start()) || expected.len() < START_BUDGET / 2 {
                true => self.start().to_owned(),
                false => self.argument.pretty(expected.len() + START_BUDGET),
            };
            return Mismatch::Unequal { expected: expected.to_owned(), actual };
        }
        let is_short = match self.argument {
            Argument::Shown(_) | Argument::Legible(..) => is_whole(self.start()),
            Argument::Opaque(_) => !description.starts_with("var "),
            Argument::Withheld(_) => false,
        };
        Mismatch::Unsatisfied {
            wanted: clip(format_args!("{description}"), START_BUDGET),
            actual: self.start().to_owned(),
            explanation: if is_short { explain() } else { String::new() },
        }
    }
}
