//! Queues of expectations, and every decision about a call. `call::Call::decide` is the one path
//! that all calls take. A failure comes back as plain data, for `report` to put into words.
//!
//! One mutex guards a mock's queues, and no user code ever runs under it: a closure is checked out
//! for a turn (`line`), and whatever is removed is dropped after the unlock.
//!
//! Tests are built without optimisation, where every adaptor and every index into a `Vec` is a few
//! calls. So the code that each call runs prefers `match`, `while` and slices.

mod action;
mod argument;
mod arrangement;
mod call;
mod candidates;
mod claim;
mod diagnosis;
mod expectation;
mod failure;
mod fallback;
mod history;
mod line;
mod matcher;
mod mock;
mod opaque;
mod queue;
mod scope;
mod sequence;
mod times;
mod turns;
mod verdict;
mod waiting;

pub use action::{Action, Forwarded};
pub use argument::{clip, floor_char_boundary, Argument, CUT};
pub use arrangement::{Arrangement, Misuse};
pub use call::Call;
pub use expectation::{Answer, Closure, Lender, LoanSource};
pub use failure::{
    Candidate, Failure, Mismatch, NoContext, Origin, Problem, Reason, Rejection, Subject, UsedUp,
    WrappedProblem,
};
pub use history::{CallList, CallRecord, Recorded};
pub use matcher::{Describe, MatcherKind};
pub use mock::{HandleId, Locked, MockState, Mode, QueueId, Remembered, Wrapped};
pub use scope::Scope;
pub use sequence::{Sequence, Violation};
pub use times::TimesRange;
pub use turns::Turns;
pub use verdict::{Unmet, Verdict};
pub use waiting::Blocked;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// No user code runs under these locks, so a panic elsewhere leaves what they guard whole.
#[inline(always)]
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    match mutex.lock() {
        Ok(guard) => guard,
        Err(poisoned) => PoisonError::into_inner(poisoned),
    }
}
