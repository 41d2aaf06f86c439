//! An expectation's matcher: what `when`, `with` or `withf` was given.

use super::Closure;
use crate::engine::{clip, Lock, Wants};
use crate::info::MethodRef;
use std::any::Any;
use std::fmt::Display;
use std::sync::Arc;

#[derive(Clone)]
pub struct Matcher {
    pub kind: MatcherKind,
    pub closure: Arc<Lock<Closure>>,
}

/// Finds the predicate at an index in a matcher's state.
pub type Describe = fn(&dyn Any, usize) -> Option<&dyn Display>;

#[derive(Clone, Copy)]
pub enum MatcherKind {
    /// There is one for each argument.
    Predicates(Describe),
    Function,
    SingleThreadedFunction,
}

impl Matcher {
    /// How the predicate at `index` describes itself, cut to `room` bytes.
    pub fn predicate_text(&self, index: usize, room: usize) -> Option<String> {
        let MatcherKind::Predicates(describe) = self.kind else { return None };
        let mut closure = self.closure.take().ok()?;
        let predicate = describe(closure.state.get_mut()?, index)?;
        Some(clip(format_args!("{predicate}"), room))
    }

    pub fn wants(matcher: Option<&Self>, method: MethodRef) -> Wants {
        const BUDGET: usize = 2000;
        let want = |index| Some((method.param(index), matcher?.predicate_text(index, BUDGET)?));
        (0..method.params().len()).map_while(want).collect()
    }

    /// Describes the matcher as mockall would, for the first line of a report.
    pub fn text(matcher: Option<&Self>, arguments: usize) -> String {
        const BUDGET: usize = 600;
        let Some(matcher) = matcher else { return String::from("<anything>") };
        let texts: Option<Vec<_>> = match matcher.kind {
            MatcherKind::SingleThreadedFunction => {
                return String::from("<single threaded function>")
            }
            MatcherKind::Function => None,
            MatcherKind::Predicates(_) => (0..arguments)
                .map(|index| matcher.predicate_text(index, BUDGET / arguments))
                .collect(),
        };
        texts.map_or_else(|| String::from("<function>"), |texts| texts.join(", "))
    }
}
