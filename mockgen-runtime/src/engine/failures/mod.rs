//! Why a call failed, as plain data.

mod argument;
mod candidates;
mod diagnosis;
mod mismatch;

pub(super) use argument::{brief, is_call_from_formatting};
pub use argument::{clip, floor_char_boundary, is_formatting, Argument, CUT};
pub(super) use diagnosis::{diagnose, diagnose_counted, panicked};

pub use mismatch::{Mismatch, Printed, Rejection, DESCRIPTION_BUDGET};

use super::expectations::Member;
use super::{Blocked, CallList, Mode};
use crate::info::{MethodRef, Param};
use crate::loans::Refusal;
use std::panic::Location;
use std::sync::Arc;

/// Where an expectation was set up, and its label if it is `named`.
#[derive(Clone)]
pub struct Origin {
    pub location: &'static Location<'static>,
    pub label: Option<Arc<str>>,
}

/// The expectation that a report is about.
#[derive(Clone)]
pub struct Subject {
    pub origin: Origin,
    /// Its matcher, in words.
    pub matcher: String,
}

#[derive(Clone)]
pub struct Failure {
    pub method: MethodRef,
    pub marker_name: &'static str,
    pub arguments: String,
    /// What the first line does not show well.
    pub remarks: Vec<(Param, Remark)>,
    pub result_type: &'static str,
    pub has_default: bool,
    pub site: &'static Location<'static>,
    pub problem: Problem,
    /// The nearest expectations that did not answer, and how many there are in all.
    pub near_misses: Vec<NearMiss>,
    pub stub_count: usize,
    pub earlier_calls: CallList,
    /// The step that one of the mock's sequences is waiting for.
    pub due: Option<SequenceStep>,
    /// An expectation that might have answered, had `replacing()` not dropped it.
    pub replaced: Option<Replaced>,
}

/// More about one argument.
#[derive(Clone)]
pub enum Remark {
    /// It has no `Debug`. This is the name of its type.
    Opaque(&'static str),
    /// Its value, pretty-printed. The first line lacks that, since it has no `Debug`, or shows
    /// bytes as bare numbers.
    Value(String),
}

/// A member of a sequence, with its matcher in words.
#[derive(Clone)]
pub struct SequenceStep {
    pub member: Member,
    pub wants: Wants,
}

/// How each predicate of a matcher describes itself. It is empty if the matcher is a closure.
pub type Wants = Vec<(Param, String)>;

#[derive(Clone)]
pub struct Replaced {
    pub origin: Origin,
    pub by: Origin,
    /// `false` if its matcher was a closure, which is gone.
    pub is_sure_to_match: bool,
}

/// What the mock does with a call that no expectation matches.
#[derive(Clone, Copy)]
pub enum Otherwise {
    Fails,
    RunsRealCode,
    ReturnsDefault,
}

#[derive(Clone)]
pub enum Problem {
    NoMatch {
        mode: Mode,
        is_wrapping: bool,
        /// Expectations for other type arguments, with their markers' names.
        other_instances: Vec<(Origin, &'static str)>,
    },
    NoContext(NoContext),
    /// The first expectation that matches is used up, and no other answers.
    UsedUp {
        subject: Subject,
        how: UsedUp,
        /// It is the method's only expectation, or forbids the call.
        is_alone: bool,
        otherwise: Otherwise,
    },
    /// This step has to come first.
    TooEarly(Subject, SequenceStep),
    /// The sequence has moved on to this step.
    TooLate(Subject, SequenceStep),
    NoAnswer(Subject),
    NothingReal {
        subject: Subject,
        is_wrapping: bool,
    },
    Blocked(Subject, Blocked),
    Refused(Subject, Refusal),
    Wrapped(WrappedProblem),
}

/// Why no context answered a static call.
#[derive(Clone)]
pub enum NoContext {
    Never,
    /// This thread's last context, which was made at this place, has been dropped.
    Dropped(&'static Location<'static>),
    /// Other threads have several contexts, which were made at these places.
    Several(Vec<&'static Location<'static>>),
    /// The thread runs a `#[verified]` function, so it may not use another thread's context.
    NotOwn,
}

#[derive(Clone, Copy)]
pub enum WrappedProblem {
    Consumed,
    InUse,
    Refused(Refusal),
}

/// Why an expectation takes no more calls.
#[derive(Clone)]
pub enum UsedUp {
    Never,
    /// By `times(0)`, or a range that ends there.
    ZeroTimes,
    /// `return_once` has answered. Its count may still allow more.
    Once {
        calls: usize,
        allows_more: bool,
    },
    Each {
        calls: usize,
    },
    Count {
        calls: usize,
    },
    /// Its sequence has moved on to this member.
    Passed(Member),
}

/// An expectation that did not answer a call, and why.
#[derive(Clone)]
pub struct NearMiss {
    pub origin: Origin,
    pub reason: Reason,
}

#[derive(Clone)]
pub enum Reason {
    UsedUp(UsedUp),
    /// It matches and is available, but an earlier one failed the call.
    ComesLater,
    Rejects(Vec<Rejection>),
    FunctionRejects,
}
