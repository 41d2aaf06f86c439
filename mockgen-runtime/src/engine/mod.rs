//! Every decision about a call. Nothing here knows a method's types, so it is compiled only once.
//!
//! | folder | job |
//! | --- | --- |
//! | `expectations` | What a test has set up. |
//! | `calls` | Choosing who answers. `IncomingCall::decide` is the path that every call takes. |
//! | `failures` | Why a call failed, as plain data that `report` puts into words. |
//! | `verdicts` | Remembering failures, and checking a whole mock. |
//! | `waiting` | A lock for the test's closures, and waits that cannot hang. |
//!
//! One mutex guards a mock's expectations, and none of the test's code ever runs while it is held.
//! Each closure has a lock of its own, and whatever is removed is dropped after the mutex is free.

mod calls;
mod expectations;
mod failures;
mod mock;
mod verdicts;
mod waiting;

pub use calls::{
    Action, CallList, CallRecord, Forwarded, InProgress, IncomingCall, PastCalls, Recorded, Rescue,
    Wrapped,
};
pub use expectations::{
    Answer, Arrangement, Closure, Describe, IteratorProbes, Lender, LoanSource, MatcherKind,
    Misuse, Sequence, TimesRange,
};
pub use failures::{
    clip, floor_char_boundary, is_formatting, Argument, Failure, Mismatch, NearMiss, NoContext,
    Origin, Otherwise, Printed, Problem, Reason, Rejection, Remark, Replaced, SequenceStep,
    Subject, UsedUp, Wants, WrappedProblem, CUT, DESCRIPTION_BUDGET,
};
pub use mock::{HandleId, MockState, Mode, QueueId};
pub use verdicts::{
    Adoption, Alarm, ClosureKind, Panicked, Remembered, Scope, Survivors, Unmet, Unused, Verdict,
    Waste,
};
pub use waiting::{Blocked, Lock, Patience, Timer, Wakers};

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a mutex, and ignores poisoning. None of the test's code runs under these mutexes, so a
/// panic cannot leave what they guard half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
