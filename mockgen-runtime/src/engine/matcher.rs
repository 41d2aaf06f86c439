//! An expectation's matcher, and turns at it.
//!
//! A call holds the mock's lock just before a matcher runs and just after, so the matcher's line is
//! kept under that lock. An answer has a lock of its own, since a call that has been counted must
//! get its answer even if the expectation is removed meanwhile.

use super::expectation::Expectation;
use super::line::{wait_in_line, Line, Sharing};
use super::mock::Queues;
use super::queue::ExpectationRef;
use super::{clip, Blocked, Closure, Locked, MockState};
use crate::erased::current_thread;
use std::any::Any;
use std::fmt::Display;
use std::thread::ThreadId;

pub(super) struct Matcher {
    pub kind: MatcherKind,
    pub line: Line<Closure>,
}

/// Finds the predicate at an index in a matcher's state.
pub type Describe = fn(&dyn Any, usize) -> Option<&dyn Display>;

#[derive(Clone, Copy)]
pub enum MatcherKind {
    Predicates(Describe),
    Function,
    SingleThreadedFunction,
}

/// Why a thread got no turn at a matcher.
pub(super) enum NoTurn {
    /// It was removed or replaced.
    Gone,
    Blocked(Blocked),
}

/// A matcher that is checked out. It goes back even if it panics.
pub(super) struct MatcherTurn<'a, 'of> {
    mock: &'a MockState,
    of: &'of ExpectationRef,
    /// `None` once the turn has ended.
    closure: Option<Box<Closure>>,
}

impl Queues {
    #[inline(always)]
    fn line(&mut self, of: &ExpectationRef) -> Option<&mut Line<Closure>> {
        match self.at(of.queue).find(of) {
            Some((Expectation { matcher: Some(matcher), .. }, _)) => Some(&mut matcher.line),
            _ => None,
        }
    }
}

impl MockState {
    /// Gives up the lock for a turn at the candidate's matcher. `thread` is the current one.
    #[inline(always)]
    pub(super) fn take_matcher<'a, 'of>(
        &'a self,
        mut queues: Locked<'a>,
        of: &'of ExpectationRef,
        thread: ThreadId,
    ) -> Result<MatcherTurn<'a, 'of>, NoTurn> {
        let closure = match queues.line(of) {
            Some(line) if line.admits(thread, Sharing::Nobody) => line.check_out(thread),
            _ => {
                let waited = wait_in_line(queues, |it| it.line(of), thread, Sharing::Nobody);
                waited.map_err(NoTurn::Blocked)?.line(of).ok_or(NoTurn::Gone)?.check_out(thread)
            }
        };
        Ok(MatcherTurn { mock: self, of, closure: Some(closure) })
    }

    /// For reports, which do without a matcher that they cannot get.
    pub(super) fn try_matcher<'of>(&self, of: &'of ExpectationRef) -> Option<MatcherTurn<'_, 'of>> {
        self.take_matcher(self.lock(), of, current_thread()).ok()
    }

    /// The predicate at `index`, in its own words.
    pub(super) fn describe_predicate(
        &self,
        of: ExpectationRef,
        describe: Describe,
        index: usize,
        room: usize,
    ) -> Option<String> {
        let mut turn = self.try_matcher(&of)?;
        let predicate = describe(turn.closure().state.get_mut()?, index)?;
        Some(clip(format_args!("{predicate}"), room))
    }

    /// As mockall does.
    pub(super) fn describe_matcher(&self, of: ExpectationRef, kind: Option<MatcherKind>) -> String {
        const BUDGET: usize = 600;
        let count = self.method(of.queue).params().len();
        let texts: Option<Vec<_>> = match kind {
            None => return String::from("<anything>"),
            Some(MatcherKind::SingleThreadedFunction) => {
                return String::from("<single threaded function>")
            }
            Some(MatcherKind::Function) => None,
            Some(MatcherKind::Predicates(describe)) => (0..count)
                .map(|index| self.describe_predicate(of, describe, index, BUDGET / count))
                .collect(),
        };
        texts.map_or_else(|| String::from("<function>"), |texts| texts.join(", "))
    }
}

impl<'a> MatcherTurn<'a, '_> {
    #[inline(always)]
    pub fn closure(&mut self) -> &mut Closure {
        let Some(closure) = &mut self.closure else { unreachable!("the turn has ended") };
        closure
    }

    /// Ends the turn, and keeps the lock that this takes.
    #[inline(always)]
    pub fn end(&mut self) -> Locked<'a> {
        if let Some(closure) = self.closure.take() {
            let mut queues = self.mock.lock();
            if let Some(line) = queues.line(self.of) {
                line.check_in(closure);
                return queues;
            }
            // It was removed meanwhile, and its destructor is user code: `queues` is dropped first.
        }
        self.mock.lock()
    }
}

impl Drop for MatcherTurn<'_, '_> {
    fn drop(&mut self) {
        if self.closure.is_some() {
            drop(self.end());
        }
    }
}
